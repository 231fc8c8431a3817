package storagetest

import "slices"

// The silent faults. The transfer that one strikes reports success. They strike only
// positioned reads and writes and mappings, which is how scratch files are used.
const (
	FlippedWrite   Fault = "flipped write"   // one bit changes on its way to the disk
	LostWrite      Fault = "lost write"      // nothing is written
	TornWrite      Fault = "torn write"      // only the first half is written
	MisplacedWrite Fault = "misplaced write" // it lands nearer to the start of the file
	FlippedRead    Fault = "flipped read"    // one bit changes on its way back, once
	MisplacedRead  Fault = "misplaced read"  // it comes from nearer to the start of the file, once
)

// SilentFaults returns every kind of silent fault.
func SilentFaults() []Fault {
	return []Fault{FlippedWrite, LostWrite, TornWrite, MisplacedWrite, FlippedRead, MisplacedRead}
}

// strikes counts a transfer that the given faults can strike, and reports whether one does.
func (f *FS) strikes(faults ...Fault) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !slices.Contains(faults, f.fault) {
		return false
	}
	f.countdown--
	return f.countdown == -1
}

// writeSilently is WriteAt, for a write that the fault strikes.
func (f *file) writeSilently(p []byte, off int64) (int, error) {
	data := slices.Clone(p)
	switch f.fs.fault {
	case FlippedWrite:
		flip(data)
	case LostWrite:
		data = nil
	case TornWrite:
		data = data[:len(data)/2]
	case MisplacedWrite:
		off = misplace(off)
	}
	_, err := f.real.WriteAt(data, off)
	return len(p), err
}

// readSilently is ReadAt, for a read that the fault strikes.
func (f *file) readSilently(p []byte, off int64) (int, error) {
	if f.fs.fault == MisplacedRead {
		return f.real.ReadAt(p, misplace(off))
	}
	defer flip(p)
	return f.real.ReadAt(p, off)
}

func flip(p []byte) {
	if len(p) > 0 {
		p[len(p)*5/8] ^= 0x10
	}
}

func misplace(off int64) int64 { return off / 2 &^ 63 }
