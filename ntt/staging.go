package ntt

import "github.com/bigspill/bigspill/ntt/internal/kernel"

// A feed is the way in which a factor reaches the rows. See staged.go.
type feed int

const (
	resident feed = iota
	reread
	filed
)

// staging is how a job passes through a workspace that is too small for it:
//
//	| held rows | slots of sums | slots of factors | folding | resident factors |
//
// The pass that files a factor has everything before the resident factors. The last
// pass has everything after the rows that are still waiting.
type staging struct {
	coding  *format
	rowsLog int  // of the number of rows for each prime
	row     grid // how a row lies in a slot
	tile    int  // the width of a slab

	feeds         []feed  // by fresh factor
	slots         int     // rows in memory at once
	spilled, held int     // the first rows go to the file, and the next to the workspace
	wanted        []tiles // by sum: the part of each row that the last pass takes
	offDisk       bool    // whether nothing touches the disk, so that nothing is checked

	bands       int // the height of the last pass's slabs
	slabsAtOnce int

	// Places in the workspace, and lengths.
	slotsStart, foldStart, residentStart int
	foldWords, rereadWords               int
	lastPassStart, lastPassEnd           int
	workspaceWords                       int
}

func (s *staging) rowCount() int  { return 1 << s.rowsLog }
func (s *staging) allRows() int   { return s.coding.Primes << s.rowsLog }
func (s *staging) rowLength() int { return s.row.length << s.row.rowsLog }

func (s *staging) allTiles() tiles { return tiles{0, s.rowLength() / s.tile} }

// aligned rounds a length up to whole pages, for Directio, if the tiles are long enough for that.
func (s *staging) aligned(words int) int {
	unit := kernel.Granule
	if s.tile%pageWords == 0 {
		unit = pageWords
	}
	return ceilDiv(words, unit) * unit
}

func (s *staging) slotWords() int { return s.aligned(s.row.words()) }

// tileWords returns the length of a tile while it waits.
func (s *staging) tileWords() int {
	if s.tile%kernel.Group != 0 {
		return s.tile
	}
	return s.aligned(compressed(s.tile))
}

func (s *staging) compressedWords(t tiles) int64 { return int64(t.count()) * int64(s.tileWords()) }

// numberPitch returns the room for the words of a number that a tile stands for.
func (s *staging) numberPitch() int { return s.aligned(int(s.coding.wordsIn(int64(s.tile)))) }

// slabWords returns the room for so many tiles modulo every prime, and their words.
func (s *staging) slabWords(height int) int {
	return height * (s.coding.Primes*s.tile + s.numberPitch())
}
