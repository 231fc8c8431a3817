package try_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum/try"
)

func Example() {
	add := func(x, y string) (sum int, err error) {
		defer try.Catch(&err)
		return try.Must(strconv.Atoi(x)) + try.Must(strconv.Atoi(y)), nil
	}
	fmt.Println(add("2", "3"))
	fmt.Println(add("2", "three"))
	// Output:
	// 5 <nil>
	// 0 strconv.Atoi: parsing "three": invalid syntax
}

func run(work func()) (err error) {
	defer try.Catch(&err)
	work()
	return nil
}

func TestABugSaysWhereItIs(t *testing.T) {
	var none []int
	if err := run(func() { t.Log(none[len(t.Name())]) }); err == nil || !strings.Contains(err.Error(), "internal error at try_test.go:") {
		t.Errorf("got %v", err)
	}
}

func TestOtherPanicsGoOn(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "mine" {
			t.Errorf("recovered %v", cause)
		}
	}()
	t.Errorf("caught %v", run(func() { panic("mine") }))
}
