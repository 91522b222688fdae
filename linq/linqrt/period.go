package linqrt

import "time"

// lastTime is the latest time that every engine has.
var lastTime = time.Date(9999, time.December, 31, 23, 59, 59, 999_999_999, time.UTC)

// StartOf returns the first instant of a year, a month or a day, in UTC. Its arguments are the
// year, and then the month and the day, if any. Where there is no such date, it is after [EndOf].
func StartOf(date ...int) time.Time {
	start, exists := startOf(date)
	if !exists {
		return lastTime
	}
	return start
}

// EndOf returns the last instant of the period that [StartOf] starts.
func EndOf(date ...int) time.Time {
	start, exists := startOf(date)
	if !exists {
		return time.Time{}
	}
	var length [3]int
	length[len(date)-1] = 1
	return start.AddDate(length[0], length[1], length[2]).Add(-time.Nanosecond)
}

func startOf(date []int) (start time.Time, exists bool) {
	full := [3]int{1, 1, 1}
	copy(full[:], date)
	start = time.Date(full[0], time.Month(full[1]), full[2], 0, 0, 0, 0, time.UTC)
	year, month, day := start.Date()
	return start, full == [3]int{year, int(month), day} && 1 <= year && year <= lastTime.Year()
}
