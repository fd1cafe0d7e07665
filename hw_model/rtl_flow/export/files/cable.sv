`default_nettype none

// A delay line of at least one cycle. It starts full of zeros, and stands still during the reset.
module cable #(
    parameter int Width  = 1,
    parameter int Cycles = 1
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire  [Width-1:0] value_i,
    output logic [Width-1:0] value_o
);
  logic [Width-1:0] line[Cycles];
  int place = 0;

  initial for (int i = 0; i < Cycles; i++) line[i] = '0;

  assign value_o = line[place];

  always @(posedge clk_i) begin
    if (rst_ni) begin
      line[place] <= value_i;
      place <= (place + 1) % Cycles;
    end
  end
endmodule
