package unlz4

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/pierrec/lz4/v4"
	"pgregory.net/rapid"
)

func decode(file []byte) ([]byte, error) {
	return io.ReadAll(NewReader(bufio.NewReader(bytes.NewReader(file))))
}

// sample returns noise with runs and repeats at all distances.
func sample(seed uint64, n int) (data []byte) {
	random := rand.New(rand.NewPCG(seed, 0))
	for len(data) < n {
		for range 1 + random.IntN(1<<random.IntN(10)) {
			data = append(data, byte(random.Uint32()))
		}
		distance := 1 + random.IntN(min(len(data), 1<<random.IntN(17)))
		for range random.IntN(1 << random.IntN(12)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:n]
}

func compress(t rapid.TB, data []byte, options ...lz4.Option) []byte {
	var file bytes.Buffer
	w := lz4.NewWriter(&file)
	if err := w.Apply(options...); err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write(data); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestFramesInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var file, want []byte
		for range rapid.IntRange(1, 4).Draw(t, "frames") {
			data := sample(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 300_000).Draw(t, "length"))
			switch rapid.SampledFrom([]string{"standard", "legacy", "skippable"}).Draw(t, "kind") {
			case "standard":
				file = append(file, compress(t, data, lz4.BlockSizeOption(lz4.Block64Kb),
					lz4.BlockChecksumOption(rapid.Bool().Draw(t, "block sums")), lz4.ChecksumOption(rapid.Bool().Draw(t, "sum")),
					lz4.SizeOption(uint64(len(data)*rapid.IntRange(0, 1).Draw(t, "sized"))))...)
			case "legacy":
				block := make([]byte, lz4.CompressBlockBound(len(data)))
				n, _ := lz4.CompressBlock(data, block, nil)
				file, _ = binary.Append(file, binary.LittleEndian, []uint32{legacyMagic, uint32(n)})
				file = append(file, block[:n]...)
			default:
				file, _ = binary.Append(file, binary.LittleEndian, []uint32{skippableMagic + uint32(len(data)%16), uint32(len(data))})
				file, data = append(file, data...), nil
			}
			want = append(want, data...)
		}
		if got, err := decode(file); err != nil || !bytes.Equal(got, want) || !StartsFrame(file) {
			t.Fatalf("got %d bytes, %v; want %d", len(got), err, len(want))
		}
		if _, err := decode(file[:len(file)-1]); err == nil {
			t.Fatal("a short file was read")
		}
		if _, err := decode(append(file, "more"...)); err == nil {
			t.Fatal("trailing text was ignored")
		}
	})
}

func TestLegacyFrameOfSeveralBlocks(t *testing.T) {
	want := sample(1, legacyBlock+1000)
	if got, err := decode(compress(t, want, lz4.LegacyOption(true))); err != nil || !bytes.Equal(got, want) {
		t.Fatalf("got %d bytes, %v", len(got), err)
	}
}

// A legacy frame has no checksum, so damage may pass, but only as it does in package lz4.
func TestDamagedLegacyBlocks(t *testing.T) {
	const header = 8
	sound := compress(t, sample(2, 3000), lz4.LegacyOption(true))
	for at := header; at < len(sound); at++ {
		file, want := bytes.Clone(sound), make([]byte, 1<<16)
		file[at] ^= byte(at) | 1
		n, refusal := lz4.UncompressBlock(file[header:], want)
		if got, err := decode(file); err == nil && (refusal != nil || !bytes.Equal(got, want[:n])) {
			t.Errorf("damage at %d gave %d bytes, and package lz4 %d, %v", at, len(got), n, refusal)
		}
	}
}
