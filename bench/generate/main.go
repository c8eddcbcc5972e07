// Command generate writes one of the benchmark's illustrative studies into a folder.
//
//	go run ./bench/generate [-scale 10] [-scenarios 500] [-seed 1] KIND DIR
package main

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/testkit/studygen"
)

var kinds = map[string]func(scale float64, seed uint64) studygen.Study{
	"capacity": studygen.Capacity,
	"grid":     studygen.Grid,
	"pathway":  studygen.Pathway,
	"knapsack": func(scale float64, seed uint64) studygen.Study { return studygen.Knapsack(int(100*scale), 2, seed) },
	"cover": func(scale float64, seed uint64) studygen.Study {
		return studygen.SetCover(int(200*scale), int(100*scale), seed)
	},
	"split": func(scale float64, seed uint64) studygen.Study {
		return studygen.MarketSplit(int(22*scale), 2000, seed)
	},
}

func main() {
	scale := flag.Float64("scale", 1, "the model's size, as a multiple of the benchmark's")
	scenarios := flag.Int("scenarios", 500, "the number of scenarios")
	seed := flag.Uint64("seed", 1, "decides the model and the scenarios")
	flag.Parse()
	generate := kinds[flag.Arg(0)]
	if generate == nil || flag.NArg() != 2 || !(*scale >= 0.01) {
		fmt.Fprintf(os.Stderr, "usage: generate [flags] %s DIR, with a scale of 0.01 or more\n", strings.Join(slices.Sorted(maps.Keys(kinds)), "|"))
		flag.PrintDefaults()
		os.Exit(2)
	}
	study := generate(*scale, *seed)
	path, err := study.Write(flag.Arg(1), *scenarios)
	if err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
	fmt.Printf("%s: %d variables, %d rows\n", path, len(study.Problem.Variables), len(study.Problem.Rows))
}
