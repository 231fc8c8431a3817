package config

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Sources names what a command line adds to the usual places.
type Sources struct {
	File  string            // an ini file that must exist, or ""
	Flags map[string]string // values by setting name
}

// A Report says how a Config came about.
type Report struct {
	Origins  map[string]string // by Setting.Name; absent for a default
	Warnings []string          // what was ignored, and what puts the memory limit at risk
}

// Load returns the defaults, overridden by ini files and the environment.
func Load() (Config, error) {
	c, _, err := Sources{}.Load()
	return c, err
}

// Load returns the defaults, overridden by ini files, the environment and flags.
func (s Sources) Load() (Config, Report, error) {
	l := loader{Default(), Report{Origins: map[string]string{}}}
	err := l.read(s)
	if err == nil {
		l.warnOfRisks()
	}
	return l.config, l.report, err
}

type loader struct {
	config Config
	report Report
}

// read applies the sources from the weakest to the strongest.
func (l *loader) read(s Sources) error {
	for _, path := range usualFiles() {
		if err := l.readFile(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if s.File != "" {
		if err := l.readFile(s.File); err != nil {
			return err
		}
	}
	if err := l.readEnvironment(); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(s.Flags)) {
		setting, ok := findSetting(name)
		if !ok {
			return invalidf("%s", unknownName(name))
		}
		if err := l.set(setting, s.Flags[name], "flag --"+strings.ToLower(name)); err != nil {
			return err
		}
	}
	return nil
}

func usualFiles() []string {
	files := []string{"apfloat.ini", "bigspill.ini"}
	if dir, err := os.UserConfigDir(); err == nil {
		user := filepath.Join(dir, "bigspill", "bigspill.ini")
		// A home directory that cannot be searched holds no settings for us.
		if _, err := os.Stat(user); err == nil {
			return append([]string{user}, files...)
		}
	}
	return files
}

func (l *loader) readEnvironment() error {
	for _, s := range settings {
		for _, name := range s.spellings() {
			// Other programs own the unprefixed names too (BSD sets
			// BLOCKSIZE=K), so a bad value there is no error.
			if s.apfloat {
				if err := l.readVariable(s, name); err != nil {
					l.warn(err.Error() + " (ignored)")
				}
			}
		}
		for _, name := range s.spellings() {
			if err := l.readVariable(s, "BIGSPILL_"+name); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *loader) readVariable(s setting, name string) error {
	name = strings.ToUpper(name)
	if text := os.Getenv(name); text != "" {
		return l.set(s, text, "variable "+name)
	}
	return nil
}

func (l *loader) set(s setting, text, origin string) error {
	if err := s.field(&l.config).set(text); err != nil {
		return invalidf("%s: %s: %w", origin, s.name, err)
	}
	l.report.Origins[s.name] = origin
	return nil
}

// warnOfRisks names the settings under which the process may pass Ramsize.
func (l *loader) warnOfRisks() {
	if l.config.Ramsize < PromisedRamsize {
		l.warn(fmt.Sprintf("Ramsize is %d bytes, which the process may pass; the limit holds from 40MiB (%d) up",
			l.config.Ramsize, PromisedRamsize))
	}
	for _, dir := range l.config.ScratchDirs() {
		if isRAMBacked(dir) {
			l.warn(fmt.Sprintf("the scratch directory %s is in RAM, so spilling saves no memory; set Scratch to a directory on a disk", dir))
		}
	}
}

func (l *loader) warn(text string) {
	l.report.Warnings = append(l.report.Warnings, text)
}
