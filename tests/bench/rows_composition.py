from measure import fractlua, gmic, row, show, show_ours, show_peer

RECIPE = """
local function plasma(seed) return fl.plasma{size = 4096, seed = seed}:normalize() end
local land = plasma(1):warp(plasma(2), plasma(3), 200):blur(2)
land:colormap("terrain"):blend(land:shade{relief = 800}, "soft-light"):save("ours.png")"""

# The same steps in native commands: bilinear warp, Sobel slopes, and the cosine of the angle to a
# sun in the north-west, 30 degrees up. G'MIC's values span 0..255.
PIPELINE = """
4096,4096,1,1 [0]x2 plasma 1,1,12 normalize[0] 0,255 normalize[1,2] -100,100 append[1,2] c
warp[0] [1],1,1,1 remove[1] blur 2
+gradient xy,2 mul[1,2] {800/255/8} +add[1,2] mul[3] 0.6124 add[3] 0.5
sqr[1,2] add[1,2] add[1] 1 sqrt[1] div[2] [1] remove[1] cut[1] 0,1 mul[1] 255
map[0] 5 blend softlight output gmic.png"""

# What saving any picture of that size takes.
ENCODER_ALONE = 'fl.plasma{size = 4096}:colormap("terrain"):save("plain.png")'


@row
def composition():
    """4096x4096: three normalised plasmas, warp, blur, shade, colour map, blend, saved as PNG"""
    encoder, ours = fractlua(ENCODER_ALONE, runs=1), fractlua(RECIPE)
    show("the encoder alone", encoder)
    show_ours(ours, megabytes=encoder.megabytes + 64)
    show_peer("G'MIC", gmic(PIPELINE), ours, target=10)
