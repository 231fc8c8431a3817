// Package ledger keeps the residues of a job through a crash, in Badger, and a
// cluster's results in shard files. docs/formats.md specifies both.
//
// Badger maps every file that it has open, and mapped pages count as resident
// memory. So the ledger is not one database but a series of small ones, called
// volumes. Each is written once, sealed with a checksum, and read on its own.
// That also confines any damage to one volume.
//
// Damage is never an error here. It is reported, and the work counts as not done.
package ledger
