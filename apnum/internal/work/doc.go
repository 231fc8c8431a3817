// Package work keeps track of long work: a tree of named steps, their checkpoints,
// and their progress. It knows nothing of arithmetic. Packages nat and apnum each
// give it a thin face for their own type of number.
//
// A nil *Step stands for work that nobody saves or watches, and costs nothing.
package work
