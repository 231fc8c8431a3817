package ledger

// A volume's table is built in memory by Badger's own builder, and written like any
// other file of the job, so a full disk is an error. Badger reads a log only on its
// way to writing a table, and so the log is read here. After a header, each entry is
//
//	flags (2 bytes), the lengths of key and value and a time (varints), key, value, CRC-32C
//
// and a key ends in its version.

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/dgraph-io/badger/v4/options"
	"github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/badger/v4/y"

	"github.com/bigspill/bigspill/storage/jobdir"
)

const tableName = "000001.sst"

func tableOptions() table.Options {
	return table.Options{TableSize: volumeBytes / 2, BlockSize: 4 << 10, ChkMode: options.OnBlockRead, Compression: options.None}
}

type entry struct{ key, value []byte }

// entriesOf returns those of a log, up to the first that is torn or damaged.
func entriesOf(log []byte) (entries []entry, err error) {
	const endsTransaction, versionBytes = 1 << 7, 8
	if len(log) < logHeaderBytes || len(log) > logBytes || [8]byte(log) != [8]byte{} {
		return nil, errDamaged
	}
	for log = log[logHeaderBytes:]; len(log) > 2; {
		var fields [3]int
		start := 2
		for i := range fields {
			field, width := binary.Uvarint(log[start:])
			if width <= 0 || field > logBytes {
				return entries, nil
			}
			fields[i], start = int(field), start+width
		}
		middle, end := start+fields[0], start+fields[0]+fields[1]
		if fields[0] <= versionBytes || end+crc32.Size > len(log) ||
			crc32.Checksum(log[:end], y.CastagnoliCrcTable) != binary.BigEndian.Uint32(log[end:]) {
			break
		}
		if log[0]&endsTransaction == 0 {
			entries = append(entries, entry{log[start:middle], log[middle:end]})
		}
		log = log[end+crc32.Size:]
	}
	return entries, nil
}

// tabulate writes the table of a volume's log, unless that has no entry.
func tabulate(dir jobdir.Dir) error {
	log, err := dir.Read(logName)
	if err != nil {
		return err
	}
	entries, err := entriesOf(log)
	if len(entries) == 0 {
		return err
	}
	slices.SortFunc(entries, func(a, b entry) int { return y.CompareKeys(a.key, b.key) })
	builder := table.NewTableBuilder(tableOptions())
	defer builder.Close()
	for _, e := range entries {
		builder.Add(e.key, y.ValueStruct{Value: e.value}, 0)
	}
	return dir.Write(tableName, builder.Finish())
}

// A visitor is shown an entry, whose value it must not keep.
type visitor func(key string, value []byte) error

// scanTable visits the entries of a table that has matched its seal.
func scanTable(dir jobdir.Dir, data []byte, visit visitor) (err error) {
	failure := guard(dir, func() error {
		o := tableOptions()
		t, failure := table.OpenInMemoryTable(data, 1, &o)
		if failure != nil {
			return failure
		}
		entries := t.NewIterator(table.NOCACHE)
		for entries.Rewind(); entries.Valid() && err == nil; entries.Next() {
			err = visit(string(y.ParseKey(entries.Key())), entries.Value().Value)
		}
		return entries.Close()
	})
	if err != nil {
		return err
	}
	return failure
}
