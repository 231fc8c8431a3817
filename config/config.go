package config

import (
	"errors"
	"fmt"
)

// ErrInvalid matches, by [errors.Is], every error about a setting's value.
var ErrInvalid = errors.New("invalid setting")

// An invalidError matches ErrInvalid, yet its text starts with the place of the fault.
type invalidError struct{ error }

func (e invalidError) Unwrap() []error { return []error{ErrInvalid, e.error} }

func invalidf(format string, args ...any) error { return invalidError{fmt.Errorf(format, args...)} }

// PromisedRamsize is the least Ramsize that the whole process can stay within.
const PromisedRamsize = 40 << 20

// Config is a set of settings. A word is 8 bytes.
type Config struct {
	Ramsize         int64 // bytes of resident memory
	Memorythreshold int64 // words; longer mantissas live on disk
	Blocksize       int64 // words per disk transfer
	Maxblocksize    int64 // words of workspace; below its default, also the most that a product takes

	CacheL1size int64 // bytes of level-1 data cache per core
	CacheL2size int64 // bytes of level-2 cache per core
	Cacheburst  int64 // bytes in a cache line
	NProcessors int64 // threads

	Scratch  string // directories for scratch files, joined as in PATH; see [Config.ScratchDirs]
	Directio bool   // whether scratch files bypass the page cache
	Diskrate int64  // bytes a second that one scratch disk moves, bypassing the page cache

	Kernel   Kernel
	Multiply Multiply

	// Each method takes over when the shorter factor has this many words.
	Karatsubathreshold int64
	Toomthreshold      int64
	Nttthreshold       int64
	Ssathreshold       int64
}

// Multiply names the method for large products.
type Multiply string

// The methods for large products.
const (
	MultiplyAuto Multiply = "auto" // the fastest for the length, transforms in doubles among them
	MultiplyNTT  Multiply = "ntt"  // number-theoretic transforms
	MultiplySSA  Multiply = "ssa"  // Schönhage–Strassen
)

// Default returns the settings for this machine. It reads no ini file and no
// variable that names a setting.
func Default() Config {
	l1, l2, line := detectCaches()
	return Config{
		Ramsize:     max(usableMemory()/2, PromisedRamsize),
		CacheL1size: l1,
		CacheL2size: l2,
		Cacheburst:  line,
		NProcessors: usableProcessors(),
		Scratch:     defaultScratch(),
		Kernel:      KernelAuto,
		Multiply:    MultiplyAuto,
	}
}

// Budget returns the bytes of Ramsize that numbers and their working buffers
// may take. The rest is left for the program's code, the Go runtime and its heap.
func (c Config) Budget() int64 {
	const (
		runtimeBytes = 21 << 20
		threadBytes  = 64 << 10
		leastBudget  = 4 << 20
	)
	return max(c.Ramsize-runtimeBytes-c.Ramsize/32-c.NProcessors*threadBytes, leastBudget)
}

// Resolve checks every setting, and replaces each zero value and KernelAuto
// with the choice for this machine. Maxblocksize, Memorythreshold and Blocksize
// are lowered to what Ramsize allows.
func (c Config) Resolve() (Config, error) {
	for _, s := range settings {
		if err := s.field(&c).check(); err != nil {
			return c, invalidf("%s: %w", s.name, err)
		}
	}
	c.fillFromHardware()
	if !c.Kernel.Supported() {
		return c, invalidf("Kernel: %s does not run on this processor or build; use auto", c.Kernel)
	}

	// Two thirds of the budget can always be had as workspace. Mantissas share it.
	words := c.Budget() / 8
	fill(&c.Maxblocksize, words*2/3)
	c.Maxblocksize = min(c.Maxblocksize, words*7/8)
	fill(&c.Memorythreshold, words/2)
	c.Memorythreshold = min(c.Memorythreshold, words*7/8)
	fill(&c.Blocksize, 1<<17)
	c.Blocksize = min(c.Blocksize, words/64&^511)
	fill(&c.Diskrate, 500e6)

	fill(&c.Karatsubathreshold, 32)
	fill(&c.Toomthreshold, 130)
	fill(&c.Nttthreshold, c.Kernel.transformThreshold())
	fill(&c.Ssathreshold, 2500)
	return c, nil
}

func (c *Config) fillFromHardware() {
	if c.Ramsize == 0 {
		c.Ramsize = Default().Ramsize
	}
	if c.Scratch == "" {
		c.Scratch = defaultScratch()
	}
	l1, l2, line := detectCaches()
	fill(&c.CacheL1size, l1)
	fill(&c.CacheL2size, l2)
	fill(&c.Cacheburst, line)
	fill(&c.NProcessors, usableProcessors())
	fill(&c.Multiply, MultiplyAuto)
	if c.Kernel == "" || c.Kernel == KernelAuto {
		c.Kernel = Kernels()[0]
	}
}

// fill sets a field that is still zero.
func fill[T comparable](field *T, value T) {
	var zero T
	if *field == zero {
		*field = value
	}
}
