package xrphcore

import (
	"math/bits"
	"slices"
)

// appendFlips appends the place of each bit that differs from the one before it. The first bit comes
// after the bit before. No processor can predict how many flips a word has, so they are written four
// at a time, and the surplus is dropped.
func appendFlips(flips []int32, words []uint64, before uint64) []int32 {
	n := len(flips)
	for i, word := range words {
		changes := word ^ (word<<1 | before)
		if before = word >> 63; changes == 0 {
			continue
		}
		if cap(flips) < n+64 {
			flips = slices.Grow(flips[:n], 64)
		}
		first, at := int32(64*i), n
		n += bits.OnesCount64(changes)
		for ; changes != 0; at += 4 {
			room := (*[4]int32)(flips[at : at+4])
			second := changes & (changes - 1)
			third := second & (second - 1)
			fourth := third & (third - 1)
			room[3], room[2] = first+lowestBit(fourth), first+lowestBit(third)
			room[1], room[0] = first+lowestBit(second), first+lowestBit(changes)
			changes = fourth & (fourth - 1)
		}
	}
	return flips[:n]
}

// lowestBit is bits.TrailingZeros64 by de Bruijn's method, which beats the instruction that a plain
// build uses for it on amd64. Each shift of the sequence has other bits on top.
func lowestBit(word uint64) int32 { return shiftOf[word&-word*deBruijn>>58] }

const deBruijn = 0x03f79d71b4ca8b09

var shiftOf = func() (table [64]int32) {
	for shift := range int32(64) {
		table[uint64(deBruijn)<<shift>>58] = shift
	}
	return table
}()
