#include "cli/options.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/workers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef bool Reader(const char *text, void *member);

typedef struct {
    const char *name, *value; // no value for a switch
    size_t offset;
    Reader *read;
    const char *help;
} Flag;

static bool read_switch(const char *text, void *member) {
    (void)text;
    return *(bool *)member = true;
}

static bool read_text(const char *text, void *member) {
    *(const char **)member = text;
    return *text || fail("it needs a value");
}

static bool read_repeated(const char *text, void *member) {
    Repeated *list = member;
    if (list->count == MAX_REPEATS)
        return fail("it can be given at most %d times", MAX_REPEATS);
    return read_text(text, &list->items[list->count++]);
}

static bool read_assignment(const char *text, void *member) {
    if (text[0] == '=' || !strchr(text, '='))
        return fail("expected NAME=VALUE, not '%s'", text);
    return read_repeated(text, member);
}

static bool read_threads(const char *text, void *member) {
    char *end = NULL;
    long count = strtol(text, &end, 10);
    if (*end || count < 1 || count > MAX_WORKERS)
        return fail("expected a number from 1 to %d, not '%s'", MAX_WORKERS, text);
    *(int *)member = (int)count;
    return true;
}

static bool read_simd(const char *text, void *member) {
    for (SimdLevel level = 0; level < SIMD_LEVEL_COUNT; level++) {
        if (strcasecmp(text, simd_names[level]) == 0) {
            *(SimdLevel *)member = level;
            return level <= simd_best() ||
                   fail("this processor lacks %s; its best is %s", text, simd_names[simd_best()]);
        }
    }
    return fail("expected portable, avx2 or avx512, not '%s'", text);
}

static bool read_size(const char *text, void *member) {
    static const char units[] = "KMGT";
    char *end = NULL;
    double bytes = strtod(text, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit)
        bytes *= (double)((uint64_t)1 << 10 * (unit - units + 1)), end++;
    if ((*end && strcasecmp(end, "B") != 0 && strcasecmp(end, "iB") != 0) ||
        !(bytes >= 1 && bytes < 0x1p61))
        return fail("expected a size such as 512M or 4G, not '%s'", text);
    *(size_t *)member = (size_t)bytes;
    return true;
}

static bool read_seconds(const char *text, void *member) {
    char *end = NULL;
    double seconds = strtod(text, &end);
    if (*end || !(seconds > 0 && seconds < 1e8))
        return fail("expected a number of seconds above 0, not '%s'", text);
    *(double *)member = seconds;
    return true;
}

#define AT(member) offsetof(Options, member)

static const Flag flags[] = {
    {"-e", "CODE", AT(code), read_text, "run CODE in place of a file"},
    {"--out-dir", "DIR", AT(out_dir), read_text, "write files beneath DIR (default: here)"},
    {"--set", "NAME=VALUE", AT(settings), read_assignment, "set one of the recipe's parameters"},
    {"--seed", "N", AT(seed), read_text, "the default seed, an integer or a word (default: 1)"},
    {"--threads", "N", AT(threads), read_threads, "use N threads (default: one a processor)"},
    {"--simd", "LEVEL", AT(simd), read_simd, "portable, avx2 or avx512 (default: the best here)"},
    {"--max-memory", "SIZE", AT(max_memory), read_size,
     "limit memory, as 512M (default: half the machine's)"},
    {"--timeout", "SECONDS", AT(timeout), read_seconds, "give up after this long"},
    {"--allow-read", "DIR", AT(readable), read_repeated, "let the recipe read beneath DIR too"},
    {"--trust", NULL, AT(trust), read_switch, "give the recipe all of Lua, and any file"},
    {"--no-compile", NULL, AT(no_compile), read_switch,
     "run per-pixel functions in the interpreter"},
    {"--quiet", NULL, AT(quiet), read_switch, "report only errors and warnings"},
    {"--help", NULL, AT(help), read_switch, "show this help"},
    {"--version", NULL, AT(version), read_switch, "show the version"},
};

void options_print_help(FILE *stream) {
    fputs("Usage: fractlua [options] recipe.lua\n"
          "       fractlua [options] -e CODE\n"
          "       fractlua [options] -            (the recipe comes on standard input)\n\n"
          "Runs a Lua recipe that makes fractal pictures.\n\nOptions:\n",
          stream);
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++)
        fprintf(stream, "  %s %-*s%s\n", flag->name, 22 - (int)strlen(flag->name),
                flag->value ? flag->value : "", flag->help);
}

// The flag whose name has most of `name`'s letter pairs.
static const char *nearest_flag(const char *name, size_t length) {
    const char *nearest = NULL;
    size_t most = length / 2;
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        size_t shared = 0;
        for (size_t i = 0; i + 1 < length; i++)
            shared += strstr(flag->name, (char[]){name[i], name[i + 1], '\0'}) != NULL;
        if (shared > most)
            most = shared, nearest = flag->name;
    }
    return nearest;
}

static const Flag *find_flag(const char *argument, size_t length) {
    if (strcmp(argument, "-h") == 0)
        argument = "--help", length = strlen(argument);
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++)
        if (strlen(flag->name) == length && strncmp(flag->name, argument, length) == 0)
            return flag;
    const char *nearest = nearest_flag(argument, length);
    if (nearest)
        return fail_null("unknown option '%.*s' (did you mean '%s'?)", (int)length, argument,
                         nearest);
    return fail_null("unknown option '%.*s' (--help lists them)", (int)length, argument);
}

// Moves `argv` past the value, if that is a separate argument.
static bool read_flag(Options *options, char ***argv) {
    const char *argument = **argv;
    size_t length = strcspn(argument, "=");
    const Flag *flag = find_flag(argument, length);
    if (!flag)
        return false;
    const char *value = argument[length] ? argument + length + 1 : NULL;
    if (value && !flag->value)
        return fail("%s takes no value", flag->name);
    if (!value && flag->value) {
        if (!(*argv)[1])
            return fail("%s needs a value: %s %s", flag->name, flag->name, flag->value);
        value = *++*argv;
    }
    return flag->read(value, (char *)options + flag->offset) ||
           fail("%s: %s", flag->name, error_message());
}

static size_t default_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    return pages > 0 ? (size_t)pages * (size_t)page_size / 2 : MEGABYTES(4096);
}

bool options_parse(Options *options, int argc, char **argv) {
    *options = (Options){.out_dir = ".", .simd = simd_best(), .max_memory = default_memory()};
    bool only_files = false;
    for (char **end = argv++ + argc; argv < end; argv++) {
        if (!only_files && strcmp(*argv, "--") == 0) {
            only_files = true;
        } else if (!only_files && (*argv)[0] == '-' && (*argv)[1]) {
            if (!read_flag(options, &argv))
                return false;
        } else if (options->recipe) {
            return fail("one recipe at a time: got '%s' and '%s'", options->recipe, *argv);
        } else {
            options->recipe = *argv;
        }
    }
    return !(options->recipe && options->code) || fail("give a recipe file or -e, not both");
}
