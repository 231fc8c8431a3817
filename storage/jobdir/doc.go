// Package jobdir is the directory of a job: the manifest that says which
// computation it belongs to, the lock that keeps other processes out, and files
// that appear whole. docs/formats.md specifies it.
//
// Most programs want [github.com/bigspill/bigspill/apnum.Engine.OpenJob], which
// is built on this package. Use it directly for a job that keeps files of its own
// or that several processes share, as package bern does.
package jobdir
