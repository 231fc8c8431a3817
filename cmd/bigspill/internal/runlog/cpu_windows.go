package runlog

import (
	"time"

	"golang.org/x/sys/windows"
)

// processorTime returns the user and system time of this process.
func processorTime() time.Duration {
	const tick = 100 * time.Nanosecond
	var created, exited, system, user windows.Filetime
	_ = windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &system, &user) // cannot fail for this process
	high, low := int64(system.HighDateTime)+int64(user.HighDateTime), int64(system.LowDateTime)+int64(user.LowDateTime)
	return time.Duration(high<<32+low) * tick
}
