#include "base/error.h"
#include "base/memory.h"
#include "base/report.h"
#include "base/text.h"
#include "base/version.h"
#include "base/workers.h"
#include "cli/options.h"
#include "cli/signals.h"
#include "file/input.h"
#include "file/paths.h"
#include "host/host.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>

#define MAX_RECIPE_SIZE MEGABYTES(16)

static bool set_path_rules(const Options *options) {
    static char recipe_path[PATH_MAX];
    PathRules rules = {.out_dir = options->out_dir, .trusted = options->trust};
    if (options->readable.count > MAX_READABLE - 2)
        return fail("--allow-read can be given at most %d times", MAX_READABLE - 2);
    if (options->recipe) {
        snprintf(recipe_path, sizeof recipe_path, "%s", options->recipe);
        rules.readable[rules.readable_count++] = dirname(recipe_path);
    }
    rules.readable[rules.readable_count++] = ".";
    for (int i = 0; i < options->readable.count; i++)
        rules.readable[rules.readable_count++] = options->readable.items[i];
    paths_set_rules(rules);
    return true;
}

static bool read_recipe(const Options *options, Recipe *recipe) {
    recipe->name = options->code ? "-e" : strcmp(options->recipe, "-") ? options->recipe : "stdin";
    bool ok = options->code ? buffer_append(&recipe->source, options->code, strlen(options->code))
                            : input_read_path(options->recipe, MAX_RECIPE_SIZE, &recipe->source);
    return (ok && text_decode(&recipe->source, &recipe->guessed_encoding)) ||
           fail("cannot read '%s': %s", recipe->name, error_message());
}

static ExitStatus run(const Options *options) {
    simd_level = options->simd;
    workers_set_count(options->threads);
    memory_set_limit(options->max_memory);
    report_set_quiet(options->quiet);
    if (!set_path_rules(options))
        return EXIT_USAGE;
    signals_install(options->timeout);
    Recipe recipe = {.seed = options->seed,
                     .settings = options->settings.items,
                     .setting_count = options->settings.count,
                     .no_compile = options->no_compile,
                     .trusted = options->trust};
    ExitStatus status = read_recipe(options, &recipe) ? host_run(&recipe) : EXIT_FAILED;
    buffer_free(&recipe.source);
    workers_shut_down();
    return status;
}

static ExitStatus obey(int argc, char **argv) {
    static Options options;
    if (!options_parse(&options, argc, argv))
        return EXIT_USAGE;
    if (options.help) {
        options_print_help(stdout);
    } else if (options.version) {
        puts("fractlua " FRACTLUA_VERSION);
    } else if (options.recipe || options.code) {
        return run(&options);
    } else {
        error_set("no recipe given. Usage: fractlua [options] recipe.lua (--help says more)");
        return EXIT_USAGE;
    }
    return EXIT_OK;
}

int main(int argc, char **argv) {
    ExitStatus status = obey(argc, argv);
    if (status == EXIT_OK && (fflush(stdout) != 0 || ferror(stdout))) {
        error_set("cannot write to standard output: %s", strerror(errno));
        status = EXIT_FAILED;
    }
    if (status != EXIT_OK)
        report_error("%s", error_message());
    signals_finish();
    return (int)status;
}
