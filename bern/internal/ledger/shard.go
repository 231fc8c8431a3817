package ledger

// A shard file is a header, the units of residues, the numbers, a table of where
// the numbers lie, and a checksum of all that. It is written in one pass.

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/storage/jobdir"
)

const (
	shardMagic   = "\x89SHARD\r\n"
	shardVersion = 1
	mostNumbers  = 8
)

// shardHeader, unitHeader and shardTable are stored in little-endian order.
type shardHeader struct {
	Magic          [8]byte
	Version, Index uint32
	Job            uint64
}

type unitHeader struct {
	Unit  int64
	Bytes uint32
}

type shardTable struct {
	Offsets [mostNumbers + 1]int64 // number i lies from Offsets[i] up to Offsets[i+1]
	Numbers uint64
}

// A Shard is the file that holds one worker's results.
type Shard struct {
	Engine *apnum.Engine
	Dir    jobdir.Dir
	Job    uint64 // the checksum of the plan
	Index  int
}

// Name returns the name of the file in its directory.
func (s Shard) Name() string { return fmt.Sprintf("%05d.shard", s.Index) }

// Path returns the path of the file.
func (s Shard) Path() string { return s.Dir.Path(s.Name()) }

func (s Shard) header() shardHeader {
	return shardHeader{[8]byte([]byte(shardMagic)), shardVersion, uint32(s.Index), s.Job}
}

// Write makes the file appear whole, with the units that eachUnit visits.
func (s Shard) Write(eachUnit func(ResidueVisitor) error, numbers []apnum.Int) error {
	return s.Dir.Create(s.Name(), func(file io.Writer) error { return s.write(file, eachUnit, numbers) })
}

func (s Shard) write(file io.Writer, eachUnit func(ResidueVisitor) error, numbers []apnum.Int) error {
	// The buffer's first failure comes back from every later call, and from Flush.
	hash, written := xxh3.New(), new(counter)
	buffered := bufio.NewWriterSize(file, maxValueBytes)
	w := io.MultiWriter(buffered, hash, written)
	_ = binary.Write(w, binary.LittleEndian, s.header())
	err := eachUnit(func(unit int64, residues []uint64) error {
		data := pack(residues)
		_ = binary.Write(w, binary.LittleEndian, unitHeader{unit, uint32(len(data))})
		_, err := w.Write(data)
		return err
	})
	table := shardTable{Offsets: [mostNumbers + 1]int64{int64(*written)}, Numbers: uint64(len(numbers))}
	for i := 0; i < len(numbers) && err == nil; i++ {
		err = numbers[i].WriteBinary(w)
		table.Offsets[i+1] = int64(*written)
	}
	if err != nil {
		return err
	}
	_ = binary.Write(w, binary.LittleEndian, table)
	_ = binary.Write(buffered, binary.LittleEndian, hash.Sum64())
	return buffered.Flush()
}

type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

const checksumBytes = 8

func (s Shard) corrupt(problem string) error {
	return fmt.Errorf("%s: %w: %s", s.Path(), apnum.ErrCorrupt, problem)
}

// use opens the file, and checks its header and table.
func (s Shard) use(read func(*io.SectionReader, shardTable) error) error {
	return s.Dir.Use(s.Name(), func(file *io.SectionReader) error {
		var header shardHeader
		var table shardTable
		start, end := int64(binary.Size(header)), file.Size()-int64(binary.Size(table))-checksumBytes
		if end < start {
			return s.corrupt("it is cut short")
		}
		if err := readAt(file, 0, &header); err != nil {
			return err
		}
		if err := readAt(file, end, &table); err != nil {
			return err
		}
		switch want := s.header(); {
		case header.Magic != want.Magic || header.Version != want.Version:
			return s.corrupt(fmt.Sprint("it is not a shard file of version ", shardVersion))
		case header.Job != want.Job:
			return s.corrupt("it belongs to another job")
		case header.Index != want.Index:
			return s.corrupt(fmt.Sprint("it holds shard ", header.Index))
		case table.Numbers > mostNumbers || table.Offsets[0] < start || table.Offsets[table.Numbers] != end:
			return s.corrupt("its end is damaged or missing")
		}
		return read(file, table)
	})
}

func readAt[T shardHeader | shardTable | uint64](file *io.SectionReader, off int64, into *T) error {
	return binary.Read(io.NewSectionReader(file, off, file.Size()-off), binary.LittleEndian, into)
}

// Check reads the whole file. It fails with [io/fs.ErrNotExist] if there is none,
// and with [apnum.ErrCorrupt] if it is damaged or is not this shard.
func (s Shard) Check() error {
	return s.use(func(file *io.SectionReader, _ shardTable) error {
		const stride = 16 << 20
		hash, end := xxh3.New(), file.Size()-checksumBytes
		for off := int64(0); off < end; off += stride {
			if err := context.Cause(s.Engine.Context()); err != nil {
				return err
			}
			if _, err := io.Copy(hash, io.NewSectionReader(file, off, min(stride, end-off))); err != nil {
				return err
			}
		}
		var stored uint64
		if err := readAt(file, end, &stored); err != nil || stored == hash.Sum64() {
			return err
		}
		return s.corrupt("its checksum is wrong")
	})
}

// EachUnit visits the units of a file that has passed [Shard.Check].
func (s Shard) EachUnit(visit ResidueVisitor) error {
	return s.use(func(file *io.SectionReader, table shardTable) error {
		start := int64(binary.Size(shardHeader{}))
		r := bufio.NewReader(io.NewSectionReader(file, start, table.Offsets[0]-start))
		for context.Cause(s.Engine.Context()) == nil {
			var header unitHeader
			if err := binary.Read(r, binary.LittleEndian, &header); err == io.EOF {
				return nil
			} else if err != nil {
				return err
			}
			data := make([]byte, min(header.Bytes, maxValueBytes))
			if _, err := io.ReadFull(r, data); err != nil {
				return err
			}
			residues, ok := unpack(data)
			if !ok {
				return s.corrupt("its residues are malformed")
			}
			if err := visit(header.Unit, residues); err != nil {
				return err
			}
		}
		return context.Cause(s.Engine.Context())
	})
}

// Numbers returns the numbers of a file that has passed [Shard.Check].
func (s Shard) Numbers() (numbers []apnum.Int, err error) {
	err = s.use(func(file *io.SectionReader, table shardTable) error {
		for i := range table.Numbers {
			n, err := s.Engine.ReadNumber(io.NewSectionReader(file, table.Offsets[i], table.Offsets[i+1]-table.Offsets[i]), 10)
			if err != nil {
				return fmt.Errorf("%s: %w", s.Path(), err)
			}
			x, ok := n.(apnum.Int)
			if !ok {
				return s.corrupt("its numbers are malformed")
			}
			numbers = append(numbers, x)
		}
		return nil
	})
	return numbers, err
}
