package measure

import (
	"errors"
	"testing"
)

func TestOver(t *testing.T) {
	// Of 20 samples, the interval runs from the 6th to the 15th.
	var ours, peer Samples
	for i := range 20 {
		ours = append(ours, float64(2*(20-i)))
		peer = append(peer, 2)
	}
	want := Ratio{10.5, 6, 15}
	if got := ours.Over(peer); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	want = Ratio{19, 18, 20}
	if got := ours[:3].Over(peer); got != want {
		t.Errorf("three samples: got %v, want %v", got, want)
	}
}

func TestInterleaveTakesTurns(t *testing.T) {
	var a, b, resets int
	schedule := Schedule{Samples: 4, Turns: 5, Reset: func() error {
		resets++
		return nil
	}}
	samples, err := schedule.Interleave([]Contender{
		{"a", func() error {
			a++
			return nil
		}},
		{"b", func() error {
			b++
			return nil
		}},
	})
	if err != nil || len(samples["a"]) != 4 || len(samples["b"]) != 4 || a != b || a < 20 || resets != a+b {
		t.Errorf("%v, %v after %d and %d runs and %d resets", samples, err, a, b, resets)
	}
}

func TestInterleaveStopsAtAnError(t *testing.T) {
	broken := errors.New("broken")
	_, err := Schedule{Samples: 1, Turns: 1}.Interleave([]Contender{{"a", func() error { return broken }}})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
