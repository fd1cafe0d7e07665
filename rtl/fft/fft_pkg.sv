`default_nettype none

// What a lane of the FFT unit can do with one item: complex words x0, x1 and x2, and a factor w.
package fft_pkg;
  // first = x0 + w x1, second = x0 - w x1
  localparam logic [2:0] Radix2 = 3'd0;
  // first = x0 + (x1 + x2) w.re + i (x1 - x2) w.im, second the same with -i, total = x0 + x1 + x2
  localparam logic [2:0] Radix3 = 3'd1;
  // The same, summed over two steps with one x0: two items make a butterfly.
  localparam logic [2:0] Radix5 = 3'd2;
  // With b = conj(x2) and t = w (x1 - b): first = b + t, second = conj(x1 - t)
  localparam logic [2:0] Fold = 3'd3;
  // first = x1 w.re, second = x2 w.im
  localparam logic [2:0] Gain = 3'd4;
  // first = w x1 of the first step, plus w conj(x2) of the second
  localparam logic [2:0] Mirror = 3'd5;
  // first = w x1, one bit wider than a grid word, for radices 3 and 5
  localparam logic [2:0] Twiddle = 3'd6;
endpackage
