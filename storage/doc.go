// Package storage keeps arrays of 64-bit words in memory or in scratch files,
// within a memory budget. Package apnum is built on it; most programs need it
// only for [Stats], [Output] and the [FS] seam.
//
// A [Store] divides its budget in three:
//
//   - Mantissas. [Store.New] puts an [Array] here if it is no longer than
//     Memorythreshold and there is room, and in a scratch file otherwise.
//     Nothing is evicted, so the words of an array never move under a reader.
//   - Workspace. [Store.Lease] lends it for the length of one operation, and
//     waits when it is taken. An operation holds one lease at a time, and so
//     operations cannot deadlock.
//   - Windows: the mapped parts of files, or the aligned buffers of Directio.
//
// All three lie outside the Go heap. A [Span] is a view of words that may be in
// either place, so that an algorithm written on spans runs in memory and on disk.
package storage
