#!/bin/sh
# Prints the C source of base/embedded.h's table for the files named, each as PATH or KEY=PATH.
set -eu

echo '#include "base/embedded.h"'
echo 'const EmbeddedFile embedded_files[] = {'
for entry in "$@"; do
    file=${entry#*=}
    printf '{"%s", ""\n' "${entry%%=*}"
    od -An -v -to1 -w64 "$file" | sed 's/ /\\/g; s/.*/"&"/'
    printf ', %d},\n' "$(wc -c <"$file")"
done
echo '{0}};'
