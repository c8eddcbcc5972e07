package main

import (
	"fmt"
	"strings"
	"time"
)

// report gathers the rows of three Markdown tables.
type report struct {
	comparisons, runs, regions [][]string
}

// addRun takes a run with two workers, and the time of one worker or 0.
func (r *report) addRun(title string, two result, oneWorker time.Duration) {
	alone, gain := "", ""
	if oneWorker > 0 {
		alone, gain = duration(oneWorker), fmt.Sprintf("%.2f×", float64(oneWorker)/float64(two.wall))
	}
	r.runs = append(r.runs, []string{
		title, count(two.manifest.Points), count(two.manifest.SolverCalls), duration(two.wall),
		fmt.Sprintf("%.1f", float64(two.cpu)/float64(two.wall)), alone, gain, megabytes(two.peak),
	})
}

// loopTime is a baseline's time for a whole study, from a sample of its points.
type loopTime struct {
	cpu     time.Duration
	sampled int
}

// addComparison takes the CPU times of ecosweep, and of the cold, the warm and perhaps the GLPK loop.
func (r *report) addComparison(c comparison, size string, cpu time.Duration, loops []loopTime) {
	cells, best := make([]string, 3), loops[0].cpu
	for k, loop := range loops {
		cells[k], best = fmt.Sprintf("%s (%s)", duration(loop.cpu), count(int64(loop.sampled))), min(best, loop.cpu)
	}
	gain, target := float64(best)/float64(cpu), ""
	switch {
	case gain < c.target:
		target = fmt.Sprintf("%g×: MISSED", c.target)
	case c.target > 0:
		target = fmt.Sprintf("%g×: met", c.target)
	}
	r.comparisons = append(r.comparisons, []string{c.title, size, duration(cpu), cells[0], cells[1], cells[2], "**" + ratio(gain) + "**", target})
}

func (r *report) addRegion(check usage, run result) {
	variables := run.manifest.Model.Variables
	task := time.Duration(run.manifest.Timings.SolveSeconds * float64(time.Second))
	withRate := func(d time.Duration) string {
		return fmt.Sprintf("%s (%.1f µs a variable)", duration(d), float64(d.Microseconds())/float64(variables))
	}
	r.regions = append(r.regions, []string{
		count(int64(variables)), count(int64(run.manifest.Model.Nonzeros)),
		withRate(check.wall), withRate(run.wall - task), duration(task), megabytes(run.peak),
	})
}

func (r *report) String() string {
	return table("CPU time against a loop, with the number of points that it was timed on, all of whose answers agree", r.comparisons,
		"Study", "Variables × rows", "ecosweep", "Cold HiGHS", "Warm HiGHS", "GLPK", "Against the best loop", "Target") +
		table("Whole runs by the clock, with the same tables from one worker and from two", r.runs,
			"Study", "Points", "Solver calls", "Two workers", "Busy cores", "One worker", "Gain", "Peak memory") +
		table("Generated iswm regions", r.regions,
			"Variables", "Nonzeros", "Read and build (`check`)", "Run outside the task", "The task", "Peak memory")
}

func table(title string, rows [][]string, header ...string) string {
	if len(rows) == 0 {
		return ""
	}
	text := fmt.Sprintf("\n%s:\n\n| %s |\n|---|%s\n", title, strings.Join(header, " | "), strings.Repeat("--:|", len(header)-1))
	for _, row := range rows {
		text += "| " + strings.Join(row, " | ") + " |\n"
	}
	return text
}

func duration(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return count(int64(d.Seconds())) + " s"
}

func ratio(r float64) string {
	if r < 10 {
		return fmt.Sprintf("%.1f×", r)
	}
	return count(int64(r)) + "×"
}

func count(n int64) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return count(bytes/1e6) + " MB"
}
