# make pin          record the shipped recipes' pixels in pinned.txt
# make test-builds  check them with gcc and clang, at -O0 and -O3
# make test-arm     check them on aarch64, under qemu; this adds Debian's arm64 packages

.PHONY: pin test-builds test-arm
PIXELS_ONLY := PYTEST="-k test_pixels_are_as_pinned"

pin: $(PROGRAM)
	FRACTLUA=$(abspath $(PROGRAM)) $(PYTHON) -B tests/test_pinned_pixels.py

test-builds:
	$(foreach compiler,gcc clang,$(foreach level,O0 O3,$(MAKE) test CC=$(compiler) \
		CFLAGS=-$(level) BUILD=$(BUILD)/$(compiler)-$(level) $(PIXELS_ONLY) &&)) true

ARM := $(abspath $(BUILD))/arm
test-arm:
	dpkg --print-foreign-architectures | grep -q arm64 || dpkg --add-architecture arm64
	@sh src/tools/deps.sh gcc-aarch64-linux-gnu qemu-user libc6-dev:arm64 liblua5.4-0:arm64 \
		libisal2:arm64 libgif7:arm64
	$(MAKE) BUILD=$(ARM) CC=aarch64-linux-gnu-gcc CPPFLAGS="-idirafter /usr/include/x86_64-linux-gnu" \
		LIBS="-l:liblua5.4.so.0 -l:libisal.so.2 -l:libgif.so.7 -lm -pthread"
	printf '#!/bin/sh\nexec qemu-aarch64 $(ARM)/fractlua "$$@"\n' >$(ARM)/run && chmod +x $(ARM)/run
	FRACTLUA=$(ARM)/run $(PYTHON) -B -m pytest -c tests/pytest.ini tests -k test_pixels_are_as_pinned
