#!/bin/sh
# Fuzzes each of decode's readers, side by side. Needs cargo-fuzz and a C++ compiler.
#
# Usage: fuzz.sh [SEGCTL [SECONDS]]
# SEGCTL makes the seeds. An input that fails is left in fuzz/artifacts; keep it as a test.
set -eu
cd "$(dirname "$0")/.."

segctl="${1:-target/release/segctl}"
corpus=fuzz/corpus
mkdir -p fuzz/artifacts

# Saves standard input as a seed for reader $1, after a byte that chooses the GS6932 and no options.
seed() {
    mkdir -p "$corpus/$1"
    { printf '\003' && cat; } >"$corpus/$1/$2"
}

printf '12:00:01.500 -> [D][tap:1]: S 40 P\nI (12) tap: C0.3F.06 (3)\nb"\\x8f"\n' | seed text log
printf 'uint8_t a[] = { 0x40, /* x */ 0b11000000 };\n42 ?? / 8F\n' | seed text array
printf '0-9 spi-1: 40\nspi-1: C0 3F\ni2c-1: Address write: 34\ni2c-1: NACK\n' | seed annotations sigrok
printf '10-20 SPI: MOSI transfers: C0 3F\n' | seed annotations pulseview
printf '; Samplerate: 1 MHz\nTime [s],CLK,DIO,STB\n0,1,1,1\n0.001,1,1,0\n0.002,0,1,0\n0.003,1,1,0\n' | seed csv levels
printf 'X,CLK,DIO,STB,Start,Increment\n0,3.3,0.1,3.2,0,1e-6\n1,0.1,0.1,0.2\n2,3.3,3.1,0.1\n3,0.1,3.1,3.3\n' | seed csv scope
printf 'Time[s], Data[Hex]\n0, 7\n0.001, 3\n' | seed csv packed
printf 'name,type,start_time,duration,"mosi"\n"SPI","enable",0,1e-9,\n"SPI","result",1,1e-6,0x40\n' | seed csv table
printf '[global]\n[device 1]\ncapturefile=logic-1\ntotal probes=3\nsamplerate=1 MHz\nprobe1=CLK\nprobe2=DIO\nprobe3=STB\nunitsize=1\n\0\7\3\2\3\7' |
    seed sigrok session
"$segctl" --board none -c gs6932 -n --trace "$corpus/trace.vcd" write-ram 3F >/dev/null
seed vcd trace <"$corpus/trace.vcd"

cargo fuzz build --sanitizer none --codegen-units 16 readers
fuzzer=$(ls "${CARGO_TARGET_DIR:-fuzz/target}"/*/release/readers)
for reader in text annotations csv sigrok vcd; do
    "$fuzzer" "$corpus/$reader" -max_total_time="${2:-600}" -timeout=20 -artifact_prefix="fuzz/artifacts/$reader-" \
        >"fuzz/artifacts/$reader.log" 2>&1 &
done
wait
tail -n 1 fuzz/artifacts/*.log
! ls fuzz/artifacts/*-* 2>/dev/null
