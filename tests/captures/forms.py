"""Writes messages as each analyser saves them. A message is an address, or None, and bytes."""

import zipfile


def hex_lines(messages):
    return [("" if at is None else f"{at:02X}: ") + data.hex(" ") for at, data in messages]


def posted(messages):
    """With 8-bit addresses, as a Bus Pirate shows them."""
    whole = (data if at is None else bytes([at << 1]) + data for at, data in messages)
    return ["[" + "".join(f"0x{byte:02X}+" for byte in data) + "]  // sniffed" for data in whole]


def sigrok(messages):
    for at, data in messages:
        if at is None:
            yield f"spi-1: {data.hex(' ').upper()}"
            continue
        yield from ("i2c-1: Start", "i2c-1: Write", f"i2c-1: Address write: {at:02X}", "i2c-1: ACK")
        for byte in data:
            yield from (f"i2c-1: Data write: {byte:02X}", "i2c-1: ACK")
        yield "i2c-1: Stop"


def sigrok_without_stops(messages):
    lines = (line for line in sigrok(messages) if "write:" in line or "spi" in line)
    return [f"{10 * n}-{10 * n + 9} {line}" for n, line in enumerate(lines)]


def timed(messages):
    """Each byte takes 90 µs, and each message's START, address and STOP 210 more."""
    time = 0.5
    for at, data in messages:
        times = [time + 210e-6 + 90e-6 * n for n in range(len(data))]
        yield time, at, list(zip(times, data, strict=True))
        time = times[-1] + 90e-6


def logic2(messages):
    is_spi = messages[0][0] is None
    yield "name,type,start_time,duration," + (
        '"mosi","miso"' if is_spi else '"ack","address","read","data"'
    )
    for start, at, data in timed(messages):
        if is_spi:
            yield f'"SPI","enable",{start:.7f},4e-08,,'
            yield from (f'"SPI","result",{time:.7f},8e-06,0x{byte:02X},0x00' for time, byte in data)
            yield f'"SPI","disable",{data[-1][0]:.7f},4e-08,,'
        else:
            yield f'"I2C","start",{start:.7f},4e-08,,,,'
            yield f'"I2C","address",{start:.7f},8.7e-05,true,0x{at:02X},false,'
            yield from (
                f'"I2C","data",{time:.7f},8.7e-05,true,,,0x{byte:02X}' for time, byte in data
            )
            yield f'"I2C","stop",{data[-1][0]:.7f},4e-08,,,,'


def logic1(messages, packet=str, number="0x{:02X}".format, shift=1):
    is_spi = messages[0][0] is None
    yield "Time [s],Packet ID," + ("MOSI,MISO" if is_spi else "Address,Data,Read/Write,ACK/NAK")
    for n, (_, at, data) in enumerate(timed(messages)):
        for time, byte in data:
            cells = (
                [number(byte), "0x00"]
                if is_spi
                else [number(at << shift), number(byte), "Write,ACK"]
            )
            yield ",".join([f"{time:.9f}", packet(n), *cells])


def logic1_with_no_packets(messages):
    return logic1(messages, packet=lambda n: "", number=str, shift=0)


FORMS = [hex_lines, posted, sigrok, sigrok_without_stops, logic2, logic1, logic1_with_no_packets]


def save_waveforms(path, messages):
    """As PulseView does. D0 is the clock, D1 the data and D2 chip select."""
    samples = [0b111 if messages[0][0] is not None else 0b100] * 4
    for at, data in messages:
        if at is None:
            bits = [byte >> n & 1 for byte in data for n in reversed(range(8))]
            samples += [0, *(bit << 1 | clock for bit in bits for clock in (0, 1)), 0, 0b100, 0b100]
        else:
            acknowledged = (byte << 1 for byte in bytes([at << 1]) + data)
            bits = [word >> n & 1 for word in acknowledged for n in reversed(range(9))]
            samples += [1, *(bit << 1 | clock for bit in bits for clock in (0, 1, 0)), 0, 1, 3, 3]
    device = "capturefile=logic-1\ntotal probes=3\nsamplerate=1 MHz\nunitsize=1\n"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\n{device}probe1=D0\nprobe2=D1\nprobe3=D2\n")
        archive.writestr("logic-1-1", bytes(samples))
