package spreadsheet

import (
	"math/rand/v2"
	"testing"
)

func TestTheShortCutForPlainNumbersAgrees(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := make([]byte, random.IntN(9))
		for i := range text {
			text[i] = "00123459..,"[random.IntN(11)]
		}
		if got, want := readBothWays(string(text)), readInFull(string(text)); got != want {
			t.Fatalf("%s: got %+v, want %+v", text, got, want)
		}
	}
}
