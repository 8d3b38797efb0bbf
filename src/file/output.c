#include "file/output.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OVER_LIMIT = -1 }; // in place of an errno

static Output *open_outputs;
static uint64_t byte_limit = UINT64_MAX, bytes_written;
static int file_limit = INT32_MAX, files_opened;
static struct stat protected_file;

void output_set_limits(uint64_t bytes, int files) {
    byte_limit = bytes, file_limit = files;
}

static bool refuse_size(void) {
    return fail("a run may write at most %s (--max-output raises the limit)",
                size_text((double)byte_limit).text);
}

bool output_will_fit(uint64_t bytes) {
    return bytes <= byte_limit - bytes_written || refuse_size();
}

bool output_charge(uint64_t bytes) {
    if (!output_will_fit(bytes))
        return false;
    bytes_written += bytes;
    return true;
}

void output_protect(int descriptor) {
    fstat(descriptor, &protected_file);
}

static bool may_replace(const Output *output) {
    struct stat old;
    if (fstatat(output->folder, output->leaf, &old, 0) != 0)
        return true;
    if (old.st_dev == protected_file.st_dev && old.st_ino == protected_file.st_ino)
        return fail("that is the picture being remade; choose another folder with --out-dir");
    return !S_ISDIR(old.st_mode) || fail("it is a folder");
}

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
    if (files_opened++ >= file_limit)
        return fail("a run may write at most %d files (--trust lifts the limit)", file_limit);
    const char *leaf = NULL;
    output->folder = paths_open_output_folder(name, &leaf);
    if (output->folder < 0)
        return false;
    snprintf(output->leaf, sizeof output->leaf, "%s", leaf);
    if (!may_replace(output)) {
        close(output->folder);
        return false;
    }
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
    if (output->write_error == OVER_LIMIT)
        return refuse_size();
    return !output->write_error || fail("%s", strerror(output->write_error));
}

static void count(Output *output, size_t size) {
    output->size += size;
    if (!output_charge(size))
        output->write_error = OVER_LIMIT;
}

bool output_write(Output *output, const void *bytes, size_t size) {
    count(output, size);
    return check(output,
                 output->write_error || size == 0 || fwrite(bytes, size, 1, output->stream) == 1);
}

bool output_print(Output *output, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vfprintf(output->stream, format, arguments);
    va_end(arguments);
    count(output, (size_t)MAX(size, 0));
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
    if (output->folder < 0)
        return check(output, fflush(stdout) == 0);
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

void output_remove_unfinished(void) {
    for (const Output *output = open_outputs; output; output = output->next_open)
        unlinkat(output->folder, output->temporary, 0);
}
