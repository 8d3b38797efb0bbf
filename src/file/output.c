#include "file/output.h"

#include "base/error.h"
#include "base/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Output *open_outputs;
static int committed;

// A signal handler must see each temporary file in the list from the moment that it exists.
static sigset_t hold_signals(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    return before;
}

static int create_temporary(Output *output) {
    static unsigned attempts;
    sigset_t before = hold_signals();
    int file = -1;
    do {
        snprintf(output->temporary, sizeof output->temporary, ".fractlua-%ld-%u.tmp",
                 (long)getpid(), attempts++);
        file = openat(output->folder, output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                      0666);
    } while (file < 0 && errno == EEXIST);
    if (file >= 0) {
        output->next_open = open_outputs;
        open_outputs = output;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return file;
}

static void forget(Output *output) {
    sigset_t before = hold_signals();
    for (Output **link = &open_outputs; *link; link = &(*link)->next_open) {
        if (*link == output) {
            *link = output->next_open;
            break;
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(output->folder);
}

bool output_open(Output *output, const char *name) {
    *output = (Output){.stream = stdout, .folder = -1};
    if (strcmp(name, "-") == 0)
        return !isatty(STDOUT_FILENO) || fail("standard output is a terminal; redirect it");
    const char *leaf = NULL;
    output->folder = paths_open_output_folder(name, &leaf);
    if (output->folder < 0)
        return false;
    snprintf(output->leaf, sizeof output->leaf, "%s", leaf);
    int file = create_temporary(output);
    output->stream = file >= 0 ? fdopen(file, "wb") : NULL;
    if (output->stream)
        return true;
    error_set("%s", strerror(errno));
    if (file >= 0)
        close(file);
    output_discard(output);
    return false;
}

static bool check(Output *output, bool succeeded) {
    if (!succeeded && !output->write_error)
        output->write_error = errno ? errno : EIO;
    return !output->write_error || fail("%s", strerror(output->write_error));
}

bool output_write(Output *output, const void *bytes, size_t size) {
    output->size += size;
    return check(output,
                 output->write_error || size == 0 || fwrite(bytes, size, 1, output->stream) == 1);
}

bool output_print(Output *output, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vfprintf(output->stream, format, arguments);
    va_end(arguments);
    output->size += (uint64_t)MAX(size, 0);
    return check(output, size >= 0);
}

// A file that is replaced keeps who may read it.
static void inherit_permissions(const Output *output) {
    struct stat old;
    if (fstatat(output->folder, output->leaf, &old, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISREG(old.st_mode))
        fchmod(fileno(output->stream), old.st_mode & 0666);
}

bool output_commit(Output *output) {
    if (output->folder < 0) {
        committed++;
        return check(output, fflush(stdout) == 0);
    }
    inherit_permissions(output);
    bool ok = check(output, fclose(output->stream) == 0);
    output->stream = NULL;
    if (!ok || !keep_going() ||
        !check(output,
               renameat(output->folder, output->temporary, output->folder, output->leaf) == 0)) {
        output_discard(output);
        return false;
    }
    forget(output);
    committed++;
    return true;
}

void output_discard(Output *output) {
    if (output->folder < 0)
        return;
    if (output->stream)
        fclose(output->stream);
    unlinkat(output->folder, output->temporary, 0);
    forget(output);
}

int output_count(void) {
    return committed;
}

void output_remove_unfinished(void) {
    for (const Output *output = open_outputs; output; output = output->next_open)
        unlinkat(output->folder, output->temporary, 0);
}
