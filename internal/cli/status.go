package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/proto"
)

// queryTimeout is the default --connect-timeout of the commands that a person waits on.
const queryTimeout = 2 * time.Second

// studyStatus is a row of `status`.
type studyStatus struct {
	Name           string            `json:"name"`
	State          string            `json:"state"`
	PointsDone     int64             `json:"points_done"`
	PointsTotal    int64             `json:"points_total"`
	TasksOpen      int64             `json:"tasks_open"`
	Workers        int64             `json:"workers"`
	Slots          int64             `json:"slots"`
	ElapsedSeconds float64           `json:"elapsed_seconds"`
	Host           string            `json:"host"`
	Longest        []runningScenario `json:"longest"`
}

// runningScenario is a scenario that has been in a slot for some time.
type runningScenario struct {
	Scenario int64   `json:"scenario"`
	Seconds  float64 `json:"seconds"`
	Host     string  `json:"host"`
}

func runningOf(running *proto.Running) runningScenario {
	return runningScenario{running.GetScenario(), time.Duration(running.GetNanos()).Seconds(), running.GetHost()}
}

func (r runningScenario) String() string {
	return fmt.Sprintf("scenario %d for %s on %s", r.Scenario, time.Duration(r.Seconds)*time.Second, r.Host)
}

func (a *app) statusCommand() *cobra.Command {
	var address broker.Address
	var asJSON bool
	command := &cobra.Command{
		Use:   "status [NAME] --nats URL",
		Short: "Show the progress of the studies on a broker",
		Long: `Show the progress of the studies on a broker, or of one.

A study is "running", "waiting" for workers, or "interrupted": its coordinator does not answer.
Resume an interrupted study with "run --resume", or clear it away with "cancel".
Below the table are the scenarios that have run for longest, with their time and host.`,
		Example:           "  ecosweep status --nats nats://127.0.0.1:4222",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, args []string) error {
			studies, err := a.queryStudies(command.Context(), address, args)
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(command.OutOrStdout()).Encode(studies)
			}
			return printStudies(command.OutOrStdout(), studies)
		},
	}
	addressFlags(command, &address, queryTimeout)
	command.Flags().BoolVar(&asJSON, "json", false, "print a JSON array instead of a table")
	must(command.MarkFlagRequired("nats"))
	return command
}

// queryStudies describes the wanted studies, or all if none is named.
func (a *app) queryStudies(ctx context.Context, address broker.Address, wanted []string) ([]studyStatus, error) {
	conn, err := broker.Connect(ctx, address, a.log)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	names, err := conn.Names(ctx)
	if err != nil {
		return nil, err
	}
	if len(wanted) > 0 {
		if !slices.Contains(names, wanted[0]) {
			return nil, noSuchStudy(wanted[0], names)
		}
		names = wanted
	}
	announcements, err := conn.Studies(ctx, names)
	studies := make([]studyStatus, len(announcements))
	for i, news := range announcements {
		studies[i] = statusOf(news)
	}
	return studies, err
}

func noSuchStudy(name string, names []string) error {
	return usagef("the broker has no study named %q%s", name, inputerr.Suggest(name, names))
}

func statusOf(news *proto.Announcement) studyStatus {
	status := studyStatus{
		Name: news.GetStudy(), State: news.GetState().Word(), Host: news.GetHost(),
		PointsDone: news.GetPointsDone(), PointsTotal: news.GetPointsTotal(), TasksOpen: news.GetTasksOpen(),
		Workers: news.GetWorkers(), Slots: news.GetSlots(), ElapsedSeconds: time.Duration(news.GetElapsedNanos()).Seconds(),
		Longest: []runningScenario{},
	}
	for _, running := range news.GetLongest() {
		status.Longest = append(status.Longest, runningOf(running))
	}
	if news.GetState() == proto.State_STATE_RUNNING && status.Slots == 0 && status.TasksOpen > 0 {
		status.State = "waiting"
	}
	return status
}

func printStudies(w io.Writer, studies []studyStatus) error {
	if len(studies) == 0 {
		_, err := fmt.Fprintln(w, "No studies on this broker.")
		return err
	}
	lines := []string{"NAME\tSTATE\tPOINTS\tOPEN TASKS\tWORKERS\tSLOTS\tELAPSED\tCOORDINATOR"}
	for _, s := range studies {
		if s.State == proto.State_STATE_INTERRUPTED.Word() {
			lines = append(lines, s.Name+"\t"+s.State+strings.Repeat("\t-", 6))
			continue
		}
		lines = append(lines, fmt.Sprintf("%s\t%s\t%s\t%d\t%d\t%d\t%s\t%s", s.Name, s.State, fraction(s.PointsDone, s.PointsTotal),
			s.TasksOpen, s.Workers, s.Slots, time.Duration(s.ElapsedSeconds)*time.Second, s.Host))
	}
	for _, s := range studies {
		if len(s.Longest) > 0 {
			lines = append(lines, "", "Running longest in "+s.Name+":")
		}
		for _, running := range s.Longest {
			lines = append(lines, "  "+running.String())
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintln(table, strings.Join(lines, "\n")); err != nil {
		return err
	}
	return table.Flush()
}

// fraction shows points done of a total, which is 0 when unknown.
func fraction(done, total int64) string {
	if total <= 0 {
		return strconv.FormatInt(done, 10)
	}
	return fmt.Sprintf("%d/%d (%.0f%%)", done, total, math.Floor(100*float64(done)/float64(total)))
}
