package frame_test

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// severalRecords is a number of rows that a file stores in three records.
const severalRecords = 70_000

var fields = []frame.Field{
	{Name: "scenario", Type: frame.Int, Meaning: "from 0"},
	{Name: "co2", Type: frame.Float, Unit: "t", Role: frame.RoleMeasure},
	{Name: "message", Type: frame.Text},
}

// sample has nulls in its first rows and its last, so that a record with none lies between.
func sample(rows int) *frame.Frame {
	random := rand.New(rand.NewPCG(3, 4))
	f := frame.New(fields...)
	for row := range rows {
		whole, number, text := int64(row), random.NormFloat64(), strings.Repeat("é", 1+random.IntN(4))
		if (row < 100 || row > rows-100) && random.IntN(3) == 0 {
			whole, number, text = frame.NullInt, math.NaN(), ""
		}
		f.Columns[0].Ints = append(f.Columns[0].Ints, whole)
		f.Columns[1].Floats = append(f.Columns[1].Floats, number)
		f.Columns[2].Texts = append(f.Columns[2].Texts, text)
	}
	return f
}

func checkEqual(t *testing.T, got, want *frame.Frame) {
	t.Helper()
	if !slices.Equal(got.Fields(), want.Fields()) {
		t.Fatalf("got the fields %+v, want %+v", got.Fields(), want.Fields())
	}
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	for i, a := range got.Columns {
		if b := want.Columns[i]; !slices.Equal(a.Ints, b.Ints) || !slices.EqualFunc(a.Floats, b.Floats, same) || !slices.Equal(a.Texts, b.Texts) {
			t.Fatalf("the column %s differs", a.Name)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, f *frame.Frame) (string, frame.Info) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.arrow")
	info, err := frame.WriteFile(path, f)
	check(t, err)
	return path, info
}

func TestFilesAndStreamsRoundTrip(t *testing.T) {
	for _, rows := range []int{0, 1, 9, 1 << 15, severalRecords} {
		path, info := write(t, sample(rows))
		data, err := os.ReadFile(path)
		check(t, err)
		sum := sha256.Sum256(data)
		if want := (frame.Info{Rows: int64(rows), Bytes: int64(len(data)), SHA256: hex.EncodeToString(sum[:])}); info != want {
			t.Errorf("got %+v, want %+v", info, want)
		}
		read, err := frame.ReadFile(path)
		check(t, err)
		checkEqual(t, read, sample(rows))

		stream, err := sample(rows).Encode()
		check(t, err)
		decoded, err := frame.Decode(stream)
		check(t, err)
		checkEqual(t, decoded, sample(rows))
	}
}

func TestBytesDoNotDependOnHowRowsArrive(t *testing.T) {
	whole := sample(severalRecords)
	_, want := write(t, whole)
	for row, number := range whole.Columns[1].Floats {
		if math.IsNaN(number) {
			whole.Columns[1].Floats[row] = math.Float64frombits(0xfff8000000000000) // as x86 makes them
		}
	}
	w, err := frame.Create(filepath.Join(t.TempDir(), "pieces.arrow"), fields)
	check(t, err)
	random, piece := rand.New(rand.NewPCG(5, 6)), frame.New(fields...)
	for from := 0; from < whole.Len(); from += piece.Len() {
		piece.Reset()
		piece.AppendRows(whole, from, min(whole.Len(), from+random.IntN(5000)))
		check(t, w.Append(piece))
	}
	if got, err := w.Close(); got != want {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}

func TestScanSelectsColumnsAndRecords(t *testing.T) {
	path, _ := write(t, sample(severalRecords))
	r, err := frame.Open(path)
	check(t, err)
	defer r.Close()
	var starts []int64
	check(t, r.ScanEvery(2, []string{"message", "scenario"}, func(part *frame.Frame) error {
		starts = append(starts, part.Columns[1].Ints[200]-200)
		return nil
	}))
	if want := []int64{0, 1 << 16}; r.Records() != 3 || !slices.Equal(starts, want) {
		t.Errorf("of %d records, got those from the rows %v, want %v", r.Records(), starts, want)
	}
	stop := errors.New("stop")
	if err := r.Scan(nil, func(*frame.Frame) error { return stop }); !errors.Is(err, stop) {
		t.Errorf("got %v, want the visitor's error", err)
	}
	if err := r.Scan([]string{"absent"}, nil); err == nil || !strings.Contains(err.Error(), `no column "absent"`) {
		t.Errorf("got %v for a missing column", err)
	}
}

func TestATruncatedStreamNeverLosesRows(t *testing.T) {
	stream, err := sample(20).Encode()
	check(t, err)
	for size := range len(stream) {
		if decoded, err := frame.Decode(stream[:size]); err == nil {
			checkEqual(t, decoded, sample(20))
		}
	}
}

func TestATruncatedFileIsAnError(t *testing.T) {
	path, info := write(t, sample(20))
	for size := info.Bytes - 1; size >= 0; size -= 7 {
		check(t, os.Truncate(path, size))
		if _, err := frame.ReadFile(path); err == nil || !strings.Contains(err.Error(), path) {
			t.Fatalf("cut to %d bytes: got %v, want an error that names the file", size, err)
		}
	}
}

func TestAbandonRemovesOnlyAnUnfinishedFile(t *testing.T) {
	for _, finished := range []bool{false, true} {
		path := filepath.Join(t.TempDir(), "table.arrow")
		w, err := frame.Create(path, fields)
		check(t, err)
		if finished {
			_, err = w.Close()
			check(t, err)
		}
		w.Abandon()
		if _, err := os.Stat(path); (err == nil) != finished {
			t.Errorf("finished %v: the file's state is %v", finished, err)
		}
	}
}

func TestAFullDiskIsReportedAsSuch(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	for _, rows := range []int{1, severalRecords} {
		// A failed write removes its path, so that must be a link.
		link := filepath.Join(t.TempDir(), "table.arrow")
		check(t, os.Symlink("/dev/full", link))
		if _, err := frame.WriteFile(link, sample(rows)); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("%d rows: got %v", rows, err)
		}
	}
}
