package command

import (
	"io/fs"
	"testing"
)

func TestDevicesOnWindowsAreNotTakenForStandardOutput(t *testing.T) {
	const device = fs.ModeDevice | fs.ModeCharDevice
	if hasIdentity(device, "windows") || !hasIdentity(0, "windows") || !hasIdentity(device, "linux") {
		t.Error("only devices and pipes on Windows have no identity")
	}
}
