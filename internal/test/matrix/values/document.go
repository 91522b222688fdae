package values

import "time"

// A Doc is stored as JSON.
type Doc struct {
	Name   string         `json:"name"`
	Count  int            `json:"count,omitempty"`
	Ratio  float64        `json:"ratio"`
	Active bool           `json:"active"`
	Note   *string        `json:"note"`
	At     time.Time      `json:"at"`
	Home   Place          `json:"home"`
	Work   *Place         `json:"work,omitempty"`
	Tags   []string       `json:"tags"`
	Scores map[string]int `json:"scores"`
	Items  []Item         `json:"items"`
	Dotted string         `json:"a.b"`
	Plain  int
}

// A Place is a part of a [Doc].
type Place struct {
	City string `json:"city"`
	Geo  Geo    `json:"geo"`
}

// A Geo is a part of a [Place].
type Geo struct {
	Lat float64 `json:"lat"`
}

// An Item is an element of a slice in a [Doc].
type Item struct {
	SKU string `json:"sku"`
	Qty int    `json:"qty"`
}
