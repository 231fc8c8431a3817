package editor

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/peterh/liner"
)

// longestKept is below the length at which liner stops reading a history.
const longestKept = 4000

// A history is the file of the lines typed so far. Each is appended at once, so
// a crash loses none, and sessions side by side do not overwrite each other.
type history struct{ path string }

// stateDir returns where the user's programs keep their histories.
func stateDir() (string, error) {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	if runtime.GOOS == "windows" {
		return os.UserConfigDir()
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}

// load gives the last lines to the editor. A file that is damaged, or has grown to
// twice what the editor takes, is cut down to that.
func (h *history) load(state *liner.State) error {
	dir, err := stateDir()
	if err != nil {
		return err
	}
	h.path = filepath.Join(dir, "bigspill", "history")
	file, err := os.Open(h.path)
	if errors.Is(err, fs.ErrNotExist) {
		return os.MkdirAll(filepath.Dir(h.path), 0o700)
	} else if err != nil {
		return err
	}
	lines, damage := state.ReadHistory(file)
	if err := file.Close(); err != nil || damage == nil && lines < 2*liner.HistoryLimit {
		return err
	}
	var kept bytes.Buffer
	if _, err := state.WriteHistory(&kept); err != nil {
		return err
	}
	return os.WriteFile(h.path, kept.Bytes(), 0o600)
}

func (h *history) add(line string) error {
	if h.path == "" || len(line) > longestKept {
		return nil
	}
	file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(line + "\n")
	return errors.Join(err, file.Close())
}
