package main

import "testing"

func TestSpecialFunctionsAgreeWithArb(t *testing.T) {
	root := rootCommand()
	root.SetArgs([]string{"special", "--cases", "30", "--bits", "300", "--set", "scratch=" + t.TempDir()})
	if err := root.ExecuteContext(t.Context()); err != nil {
		t.Error(err)
	}
}
