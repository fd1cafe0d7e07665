`default_nettype none

// Drives one input of a block from <File>.hex, which has a line for each cycle.
module stimulus #(
    parameter int Width  = 1,
    parameter int Cycles = 1,
    parameter     File   = ""
) (
    input  wire  [     31:0] cycle_i,
    output logic [Width-1:0] value_o
);
  // The spare top bit of the last word stays set if the file is missing or short.
  logic [Width:0] values[Cycles];
  logic loaded = 1'b0;

  initial begin
    values[Cycles-1] = '1;
    $readmemh({File, ".hex"}, values, 0, Cycles - 1);
    if (values[Cycles-1][Width]) $fatal(1, "%s.hex must have %0d lines", File, Cycles);
    loaded = 1'b1;
  end

  assign value_o = loaded ? values[cycle_i][Width-1:0] : '0;
endmodule
