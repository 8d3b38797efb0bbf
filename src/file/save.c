#include "base/error.h"
#include "base/memory.h"
#include "base/report.h"
#include "file/format.h"
#include "graph/operation.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Node *picture;
    const char *name, *format;
    int depth, quality;
    bool dither;
} Arguments;

static bool check_fit(const Format *format, const Encoding *encoding) {
    const Node *picture = encoding->picture;
    if (MAX(picture->width, picture->height) > format->max_side)
        return fail("%dx%d is too large for this format, whose sides are at most %d pixels",
                    picture->width, picture->height, format->max_side);
    if (format->fields_only && node_is_image(picture))
        return fail("this format holds a field, not an image");
    if (encoding->depth == format->depths[0] || encoding->depth == format->depths[1])
        return true;
    return format->depths[1]
               ? fail("this format's depth is %d or %d, not %d", format->depths[0],
                      format->depths[1], encoding->depth)
               : fail("this format's depth is %d, not %d", format->depths[0], encoding->depth);
}

static void announce(const char *name, const Encoding *encoding) {
    const char *folder = paths_rules()->out_dir;
    bool is_bare = strcmp(folder, ".") == 0 || name[0] == '/' || strcmp(name, "-") == 0;
    char clipped[96] = "", nonfinite[64] = "";
    if (encoding->samples.clipped)
        snprintf(clipped, sizeof clipped, "; %" PRId64 " values out of range were clipped",
                 (int64_t)encoding->samples.clipped);
    if (encoding->samples.nonfinite)
        snprintf(nonfinite, sizeof nonfinite, "; %" PRId64 " values were not finite",
                 (int64_t)encoding->samples.nonfinite);
    report_note("wrote %s%s%s (%dx%d, %s%s%s)", is_bare ? "" : folder,
                is_bare || folder[strlen(folder) - 1] == '/' ? "" : "/", name,
                encoding->picture->width, encoding->picture->height,
                size_text((double)encoding->output->size).text, clipped, nonfinite);
}

static bool save(const Arguments *args) {
    // The extension must be a picture's even when `format` decides, or a recipe could replace
    // any file in the output folder.
    bool is_file = strcmp(args->name, "-") != 0;
    if (args->format && is_file && !paths_rules()->trusted && !format_find(args->name, NULL))
        return fail("%s (--trust allows any name)", error_message());
    const Format *format = format_find(args->name, args->format);
    if (!format)
        return false;
    Output output;
    Encoding encoding = {.picture = args->picture,
                         .output = &output,
                         .samples = {.width = args->picture->width, .dither = args->dither},
                         .depth = args->depth > 0 ? args->depth : format->depths[0],
                         .quality = args->quality};
    if (!check_fit(format, &encoding) || !output_open(&output, args->name))
        return false;
    if (!format->write(&encoding)) {
        output_discard(&output);
        return false;
    }
    if (!output_commit(&output))
        return false;
    announce(args->name, &encoding);
    return true;
}

static bool run(const void *arguments, Result *result) {
    const Arguments *args = arguments;
    if (!save(args))
        return fail("cannot write '%.300s': %s", args->name, error_message());
    return result_object(result, NULL, object_retain(args->picture));
}

const Operation save_operations[] = OPERATIONS(
    {"picture:save", "Renders the picture into a file, and returns the picture.",
     PARAMETERS({MEMBER(Arguments, picture), "picture"},
                {MEMBER(Arguments, name), "text",
                 "A name beneath the output folder, whose extension chooses the format; or `-` "
                 "for standard output."}),
     PARAMETERS({MEMBER(Arguments, format), "text", "An extension to use in place of the name's.",
                 .optional = true},
                {MEMBER(Arguments, depth), "integer", "Bits a sample, where there is a choice.",
                 .optional = true, .min = 1, .max = 64},
                {MEMBER(Arguments, quality), "integer", "For JPEG; above 90, colour is kept sharp.",
                 "90", .min = 1, .max = 100},
                {MEMBER(Arguments, dither), "boolean",
                 "Add under half a step of noise before rounding, to hide banding. The noise "
                 "depends only on the pixel's position.",
                 "false"}),
     "picture", sizeof(Arguments), run});
