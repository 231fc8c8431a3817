// Package slurm hands the shards of a job to the Slurm workload manager: job
// arrays for the workers, and a last job that waits for them.
//
// It keeps no state. The queue itself says what an earlier call submitted, so
// calling [Submit] again fills in only what has failed or been cancelled. Its batch
// script is the same for everyone: names and options reach it as arguments, and
// are never read by a shell.
package slurm
