from measure import fractlua, median, row, show, show_ours, show_peer, verdict

# FastNoise2 1.1.1's Perlin noise on one AVX-512 core, for a pixel and an octave.
FASTNOISE2_NANOSECONDS = 0.72


@row
def noise():
    """stats() of twelve octaves at 8192x8192, on one thread"""
    for basis in ("perlin", "value", "simplex", "cellular"):
        field = f'fl.noise{{size = 8192, period = 4096, octaves = 12, basis = "{basis}"}}'
        ours = fractlua(f"print({field}:stats().mean)", "--threads", "1", runs=5)
        nanoseconds = ours.seconds * 1e9 / 8192**2 / 12
        remark = f"{nanoseconds:.2f} ns a pixel and octave"
        if basis == "perlin":
            target = f"FastNoise2's stated {FASTNOISE2_NANOSECONDS} ns"
            remark += verdict(nanoseconds <= FASTNOISE2_NANOSECONDS, target)
        show(basis, ours, remark)


@row
def spectral():
    """4096x4096 spectral synthesis, saved as floats"""
    ours = fractlua('fl.spectral{size = 4096}:save("ours.npy")')
    peer = median("vips fractsurf vips.v 4096 4096 2.5".split(), runs=1)
    show_ours(ours, megabytes=peer.megabytes / 4)
    show_peer("vips fractsurf", peer, ours, target=10)
    show("prime size, 4099", fractlua('fl.spectral{size = 4099}:save("ours.npy")'))
