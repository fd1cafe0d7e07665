`default_nettype none

// The four real products of an FFT lane, Stages beats after their operands.
//
// - With one or two multipliers, a beat has four or two turns, and `advance_i` comes in the last of them.
module fft_products #(
    parameter  int Multipliers = 4,
    parameter  int WordBits    = 34,
    parameter  int FactorBits  = 26,
    parameter  int Stages      = 1,
    localparam int ProductBits = WordBits + FactorBits
) (
    input  wire                      clk_i,
    input  wire                      advance_i,
    input  wire  [              1:0] turn_i,
    input  wire  [   4*WordBits-1:0] words_i,
    input  wire  [ 4*FactorBits-1:0] factors_i,
    output logic [4*ProductBits-1:0] products_o
);
  localparam int Turns = 4 / Multipliers;

  logic turn_ends;
  assign turn_ends = advance_i || (Turns > 1 && turn_i != 2'(Turns - 1));

  for (genvar m = 0; m < Multipliers; m++) begin : g_multiplier
    logic [1:0] job;
    logic [ProductBits-1:0] product;

    assign job = 2'(m * Turns) | (turn_i & 2'(Turns - 1));

    multiplier #(
        .AWidth(WordBits),
        .BWidth(FactorBits),
        .Stages(1 + (Stages - 1) * Turns)
    ) u_multiplier (
        .clk_i,
        .enable_i(turn_ends),
        .a_i(words_i[job*WordBits+:WordBits]),
        .b_i(factors_i[job*FactorBits+:FactorBits]),
        .product_o(product)
    );

    if (Turns == 1) begin : g_own
      assign products_o[m*ProductBits+:ProductBits] = product;
    end else begin : g_shared
      // A beat's products queue up, and are set aside in the first turn of the next.
      logic [(Turns-1)*ProductBits-1:0] earlier_q;
      logic [Turns*ProductBits-1:0] queue, beat_q;

      assign queue = {product, earlier_q};
      assign products_o[m*Turns*ProductBits+:Turns*ProductBits] = beat_q;

      always_ff @(posedge clk_i) begin
        if (turn_ends) earlier_q <= queue[Turns*ProductBits-1:ProductBits];
        if (turn_i == '0) beat_q <= queue;
      end
    end
  end
endmodule
