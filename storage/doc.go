// Package storage keeps arrays of 64-bit words in memory or in scratch files,
// within a memory budget. Package apnum is built on it; most programs need it
// only for [Stats], [Output] and the [FS] seam.
//
// The budget of a [Store] is one arena outside the Go heap, which these share:
//
//   - Fixed arrays, from [Store.New]. Their words never move under a reader.
//     They keep to the part of the arena that is not promised as workspace, and
//     go to a scratch file when that is full.
//   - Movable arrays, from [Store.NewMovable]. They use any memory that is idle,
//     and make way when it is wanted, if need be by going to disk. [Span.Pin]
//     holds one still.
//   - Workspace. [Store.Lease] lends it for the length of one operation, and
//     waits when it is taken. An operation holds one lease at a time, and waits
//     for it with nothing pinned, so operations cannot deadlock.
//   - Windows: the mapped parts of files, and buffers for transfers.
//
// A [Span] is a view of words that may be in either place, so that an algorithm
// written on spans runs in memory and on disk. Whatever comes back from a scratch
// file is checked against what was written, and fails with [ErrScratchDamaged] if it differs.
package storage
