from measure import fractlua, gmic, row, show_ours, show_peer


@row
def equalize():
    """4096x4096 plasma, equalised, saved as raw 16-bit heights"""
    ours = fractlua('fl.plasma{size = 4096}:equalize():save("ours.r16")')
    show_ours(ours)
    peer = gmic("4096,4096 plasma 1,1,12 equalize 65536 normalize 0,65535 output gmic.raw,ushort")
    show_peer("G'MIC", peer, ours)
