#include "file/input.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/stop.h"
#include "base/text.h"
#include "file/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_to_end(int file, size_t max_size, Buffer *contents) {
    struct stat status;
    size_t expected = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
    while (MAX(expected, contents->size) <= max_size) {
        if (!keep_going() || !memory_reserve(&contents->bytes, &contents->capacity,
                                             MAX(expected, contents->size) + 1))
            return false;
        ssize_t count =
            read(file, contents->bytes + contents->size, contents->capacity - contents->size);
        if (count == 0)
            return true;
        if (count < 0 && errno != EINTR)
            return fail("%s", strerror(errno));
        contents->size += (size_t)MAX(count, 0);
    }
    return fail("it is larger than the %s allowed", size_text((double)max_size).text);
}

bool input_read_path(const char *path, size_t max_size, Buffer *contents) {
    if (strcmp(path, "-") == 0)
        return read_to_end(STDIN_FILENO, max_size, contents);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail("%s", strerror(errno));
    bool ok = read_to_end(file, max_size, contents);
    close(file);
    return ok;
}

bool input_read(const InputKind *kind, const char *name, Buffer *contents) {
    char path[PATH_MAX];
    if (paths_find_input(name, kind->extensions, path) &&
        input_read_path(path, kind->max_size, contents) &&
        (!kind->is_text || text_decode(contents, NULL)))
        return true;
    return fail("cannot read the %s '%.300s': %s", kind->noun, name, error_message());
}
