package ecosweep_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep"
	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/models/builtin"
)

func TestRunGivesUpWithoutWorkers(t *testing.T) {
	server, err := broker.Listen(broker.ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir()}, hclog.NewNullLogger())
	if err != nil {
		t.Fatal(err)
	}
	defer server.Stop()
	config := haulageConfig(t)
	config.Workers, config.Broker.URL, config.WorkerTimeout = ecosweep.RemoteOnly, server.URL(), time.Millisecond
	if _, err := ecosweep.Run(t.Context(), config); err == nil || !strings.Contains(err.Error(), "without a worker") {
		t.Errorf("got %v", err)
	}
}

func TestAPartialResultIsMarkedAndKeepsTheWarningsAboutExports(t *testing.T) {
	dir, into := t.TempDir(), t.TempDir()
	model := func(price, demand string) string {
		return "minimize\n cost: " + price + " x\nsubject to\n demand: x >= " + demand + "\nend\n"
	}
	for name, text := range map[string]string{
		"model.lp": model("1", "5"), "low.lp": model("2", "6"), "high.lp": model("3", "6"),
		"study.yaml": "model: {kind: file, path: model.lp}\nscenarios: {vary: {price: {files: {2: low.lp, 3: high.lp}, values: [2, 3]}}}",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config := ecosweep.Config{Study: filepath.Join(dir, "study.yaml"), Out: t.TempDir(), Progress: func(int64, int64) { cancel() }}
	if _, err := ecosweep.Run(ctx, config); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	partial, err := coordinator.WritePartial(t.Context(), config.Out, into, builtin.Kinds())
	if err != nil {
		t.Fatal(err)
	}
	config.Resume = true
	whole, err := ecosweep.Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(partial.Warnings[1:], whole.Warnings) || !strings.Contains(strings.Join(whole.Warnings, ""), "in all the files of price") {
		t.Errorf("the partial result warns of %q, and the whole one of %q", partial.Warnings, whole.Warnings)
	}
	if !isMarkedPartial(t, into) || isMarkedPartial(t, config.Out) {
		t.Error("the partial table, and only that, must say so in its metadata")
	}
}

func isMarkedPartial(t *testing.T, dir string) bool {
	file, err := os.Open(filepath.Join(dir, "results.arrow"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	reader, err := ipc.NewFileReader(file)
	if err != nil {
		t.Fatal(err)
	}
	return reader.Schema().Metadata().FindKey("partial") >= 0
}
