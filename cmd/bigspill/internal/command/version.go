package command

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// release is set by the linker when a release archive is built.
var release string

// version names the release, or else the commit that the go command recorded.
func version() string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
