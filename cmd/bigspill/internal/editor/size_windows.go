package editor

// assumeSize has nothing to do, as a console always has a size.
func assumeSize() (restore func()) { return func() {} }
