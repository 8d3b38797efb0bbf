// Prints the size of the PNG that unmodified stb_image_write makes of a picture.
#include <stb_image.h>
#include <stb_image_write.h>
#include <stdio.h>

static void print_size(void *context, void *data, int size) {
    (void)context, (void)data;
    printf("%d\n", size);
}

int main(int argc, char **argv) {
    int width = 0, height = 0, channels = 0;
    void *pixels = argc == 2 ? stbi_load(argv[1], &width, &height, &channels, 0) : NULL;
    return !pixels || !stbi_write_png_to_func(print_size, NULL, width, height, channels, pixels, 0);
}
