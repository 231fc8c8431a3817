//go:build !windows

package storagetest

import "syscall"

const errNoSpace = syscall.ENOSPC
