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
	Warnings []string          // what was ignored, puts the memory limit at risk, or costs much time
}

// Load returns the defaults, overridden by ini files and the environment.
func Load() (Config, error) {
	c, _, err := Sources{}.Load()
	return c, err
}

// Load returns the defaults, overridden by ini files, the environment and flags.
func (s Sources) Load() (Config, Report, error) {
	l := loader{config: Default(), report: Report{Origins: map[string]string{}}}
	err := l.read(s)
	if l.ignored > mostIgnored {
		l.warnf("%d more lines or variables were ignored", l.ignored-mostIgnored)
	}
	if err == nil {
		l.warnOfRisks()
		l.warnOfCosts()
	}
	return l.config, l.report, err
}

type loader struct {
	config  Config
	report  Report
	ignored int // lines and variables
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

const variablePrefix = "BIGSPILL_"

func (l *loader) readEnvironment() error {
	l.findMisspeltVariables()
	for _, s := range settings {
		for _, name := range s.spellings() {
			if s.apfloat {
				l.readSharedVariable(s, strings.ToUpper(name))
			}
		}
		for _, name := range s.spellings() {
			name = variablePrefix + strings.ToUpper(name)
			if text := os.Getenv(name); text != "" {
				if err := l.set(s, text, "variable "+name); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// readSharedVariable reads one of apfloat's variables. Other programs own these
// names too, so a bad value is no error.
func (l *loader) readSharedVariable(s setting, name string) {
	switch text := os.Getenv(name); {
	case text == "":
	case name == "BLOCKSIZE" && !bareNumber.MatchString(strings.TrimSpace(text)):
		l.warnf("variable BLOCKSIZE: %s is taken to be for df and du; for bigspill set BIGSPILL_BLOCKSIZE (ignored)", quote(text))
	default:
		if err := l.set(s, text, "variable "+name); err != nil {
			l.warnf("%v (ignored)", err)
		}
	}
}

func (l *loader) findMisspeltVariables() {
	for _, variable := range slices.Sorted(slices.Values(os.Environ())) {
		name, text, _ := strings.Cut(variable, "=")
		upper := strings.ToUpper(name)
		rest, ours := strings.CutPrefix(upper, variablePrefix)
		if _, known := findSetting(rest); ours && text != "" && (!known || os.Getenv(upper) == "") {
			l.ignore(fmt.Sprintf("variable %.60s", name), func() string {
				return "unknown setting; the nearest is " + variablePrefix + strings.ToUpper(nearestName(rest))
			})
		}
	}
}

func (l *loader) set(s setting, text, origin string) error {
	if err := s.field(&l.config).set(text); err != nil {
		return invalidf("%s: %s: %w", origin, s.name, err)
	}
	l.report.Origins[s.name] = origin
	return nil
}
