package linqrt

import (
	"fmt"
	"strings"
	"time"
)

// Clock reads cell i, which is a duration as MySQL's TIME spells it: -838:59:59.5.
func Clock(r *Row, i int) time.Duration {
	text, _ := r.cell(i).text()
	if parts := strings.Split(text, ":"); len(parts) == 3 {
		if d, err := time.ParseDuration(parts[0] + "h" + parts[1] + "m" + parts[2] + "s"); err == nil {
			return d
		}
	}
	return mismatch[time.Duration](r, i)
}

// ClockArg encodes d for an interval or a TIME, which hold microseconds. It rounds down.
func ClockArg(d time.Duration) any { return formatClock(floorDiv(int64(d), int64(time.Microsecond))) }

// ClockAtLeast is like [ClockArg], but rounds up.
func ClockAtLeast(d time.Duration) any {
	micros := floorDiv(int64(d), int64(time.Microsecond))
	if d%time.Microsecond != 0 {
		micros++
	}
	return formatClock(micros)
}

// ClockOrNull is like [ClockArg], but gives NULL where that would round.
func ClockOrNull(d time.Duration) any {
	if d%time.Microsecond != 0 {
		return nil
	}
	return ClockArg(d)
}

func formatClock(micros int64) string {
	sign := ""
	if micros < 0 {
		sign = "-"
		micros = -micros
	}
	seconds := micros / 1e6
	return fmt.Sprintf("%s%02d:%02d:%02d.%06d", sign, seconds/3600, seconds/60%60, seconds%60, micros%1e6)
}

func floorDiv(n, divisor int64) int64 {
	if n%divisor < 0 {
		return n/divisor - 1
	}
	return n / divisor
}
