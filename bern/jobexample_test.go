package bern_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/config"
)

func ExampleJob() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	eng, err := apnum.Open(context.Background(), config.Default())
	check(err)
	dir, err := os.MkdirTemp("", "job")
	check(err)

	job, err := bern.CreateJob(eng, dir, 30, 2)
	check(err)
	check(job.Work(1)) // any process may do this, after bern.OpenJob
	status, err := job.Status()
	fmt.Println(status.Missing, err)
	check(job.Work(0))
	fmt.Println(job.Finish())

	check(job.Remove())
	check(eng.Close())
	// Output:
	// [0] <nil>
	// 8615841276005/14322 <nil>
}
