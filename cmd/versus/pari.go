package main

import "fmt"

func pariPi(r *ring) trial {
	digits := fmt.Sprintf("(() -> localprec(%d); Str(floor(Pi * 10^%d)))()", r.n+piSpareDigits, r.n)
	return pariTrial(r, digits, `"3.", Strchr(Vecsmall(x)[^1])`)
}

func pariBernoulli(r *ring) trial {
	return pariTrial(r, fmt.Sprintf("bernfrac(%d)", r.n),
		`if (x < 0, "-", ""), strprintf("%x", abs(numerator(x))), if (denominator(x) > 1, strprintf("/%x", denominator(x)), "")`)
}

// pariTrial times an expression in gp, whose clock counts milliseconds. The
// answer is what print makes of its arguments, in which x is the value.
func pariTrial(r *ring, expression, arguments string) trial {
	script := fmt.Sprintf(`t = getwalltime(); x = %s; printf("%%.3f\n", max(getwalltime() - t, 1) / 1000); print(%s); quit`, expression, arguments)
	command := []string{"gp", "-q", "-f", "-s", "4000000000", "-D", fmt.Sprint("nbthreads=", r.threads), "-D", "threadsize=1000000000", "script.gp"}
	return externalTrial(command, map[string][]byte{"script.gp": []byte(script)}, func(text []byte) (digest, error) {
		return digestText(text), nil
	})
}
