package config

import "fmt"

// mostIgnored is how many ignored lines and variables get a warning each.
const mostIgnored = 10

func (l *loader) warnf(format string, args ...any) {
	l.report.Warnings = append(l.report.Warnings, fmt.Sprintf(format, args...))
}

// ignore warns of a line or variable that has no effect, unless there have been too many.
func (l *loader) ignore(origin string, reason func() string) {
	if l.ignored++; l.ignored <= mostIgnored {
		l.warnf("%s: %s", origin, reason())
	}
}

// warnOfRisks names the settings under which the process may pass Ramsize.
func (l *loader) warnOfRisks() {
	if l.config.Ramsize < PromisedRamsize {
		l.warnf("Ramsize is %d bytes, which the process may pass; the limit holds from 40MiB (%d) up", l.config.Ramsize, PromisedRamsize)
	}
	for _, dir := range l.config.ScratchDirs() {
		if isRAMBacked(dir) {
			l.warnf("the scratch directory %.400s is in RAM, so spilling saves no memory; set Scratch to a directory on a disk", dir)
		}
	}
	if _, given := l.report.Origins["Ramsize"]; !given && slurmIsAmbiguous() && !isConfined() {
		l.warnf("SLURM_MEM_PER_NODE and SLURM_MEM_PER_CPU are both set, so Ramsize follows the smaller; unset the stale one, or set Ramsize")
	}
}

// warnOfCosts names the settings that make large work several times slower. The
// bounds are where a million digits of π take about three times as long.
func (l *loader) warnOfCosts() {
	c := l.config
	for _, cost := range []struct {
		name               string
		value, least, most int64
	}{
		{"Memorythreshold", c.Memorythreshold, 8, mostWords},
		{"Blocksize", c.Blocksize, 1 << 9, mostWords},
		{"Maxblocksize", c.Maxblocksize, 1 << 14, mostWords},
		{"Nttthreshold", c.Nttthreshold, 0, 1 << 14},
		{"Ssathreshold", c.Ssathreshold, 0, 1 << 16},
	} {
		const slow = "%s: %s is %d, which can make large work many times slower; give at %s %d, or leave it unset"
		switch origin, given := l.report.Origins[cost.name]; {
		case given && cost.value < cost.least:
			l.warnf(slow, origin, cost.name, cost.value, "least", cost.least)
		case given && cost.value > cost.most:
			l.warnf(slow, origin, cost.name, cost.value, "most", cost.most)
		}
	}
}
