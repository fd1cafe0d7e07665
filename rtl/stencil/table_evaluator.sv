`default_nettype none

// A stencil point's weight as a function of the atom's fraction, from pieces of polynomial: sw/fixed/weight_table.hpp.
// Each lane has a table of its own, and all take the same input. Interpolation has two: the weight and its derivative.
//
// - Loading: a piece a cycle, while no input is on its way. Piece point * 2^SegmentBits + segment, lowest power first.
// - Timing: an input each cycle; its weights are offered 2 * Degree + Depth cycles later, with its tag. Stages past
//   the least Depth only wait.
// - Back-pressure: the whole pipeline stands still while its output waits.
module table_evaluator #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int Depth = 2,
    parameter int Lanes = 2,
    parameter int TagBits = 8,
    localparam int CoefficientBits = WeightBits + GuardBits + 2,
    localparam int PieceBits = stencil_pkg::PointBits + SegmentBits
) (
    input  wire                                   clk_i,
    input  wire                                   rst_ni,
    input  wire  [                     Lanes-1:0] load_i,
    input  wire  [                 PieceBits-1:0] load_piece_i,
    input  wire  [(Degree+1)*CoefficientBits-1:0] load_coefficients_i,
    input  wire                                   in_valid_i,
    output logic                                  in_ready_o,
    input  wire  [    stencil_pkg::PointBits-1:0] in_point_i,
    input  wire  [              PositionBits-1:0] in_fraction_i,
    input  wire  [                   TagBits-1:0] in_tag_i,
    output logic                                  out_valid_o,
    input  wire                                   out_ready_i,
    output logic [          Lanes*WeightBits-1:0] out_weights_o,
    output logic [                   TagBits-1:0] out_tag_o
);
  if (SegmentBits >= PositionBits || Degree < 1 || Depth < 2) begin : g_bad_table
    $error("table_evaluator: needs SegmentBits < PositionBits, Degree >= 1, and Depth >= 2");
  end

  localparam int ArgumentBits = PositionBits - SegmentBits;
  localparam int Pieces = stencil_pkg::MaxSupport << SegmentBits;
  localparam int Stages = 2 * Degree + Depth;
  localparam logic [ArgumentBits-1:0] HalfPiece = ArgumentBits'(1) << (ArgumentBits - 1);
  localparam logic signed [CoefficientBits:0] Half = ((CoefficientBits + 1)'(1) << GuardBits) >> 1;
  localparam logic signed [CoefficientBits:0] Limit = (CoefficientBits + 1)'({(WeightBits - 1) {1'b1}});

  logic enable;
  logic [Stages-1:0] valid_q;

  assign out_valid_o = valid_q[Stages-1];
  assign enable      = !out_valid_o || out_ready_i;
  assign in_ready_o  = enable;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_q <= '0;
    else if (enable) valid_q <= {valid_q[Stages-2:0], in_valid_i};
  end

  delay #(.Width(TagBits), .Cycles(Stages)) u_tag (.clk_i, .enable_i(enable), .value_i(in_tag_i), .value_o(out_tag_o));

  // The piece and the argument at the input, and then as each step of Horner's rule needs them.
  logic [PieceBits-1:0] piece[Degree+1];
  logic [ArgumentBits-1:0] argument[Degree+1];

  assign piece[0]    = PieceBits'({in_point_i, in_fraction_i} >> ArgumentBits);
  assign argument[0] = in_fraction_i[ArgumentBits-1:0] ^ HalfPiece;

  for (genvar step = 1; step <= Degree; step++) begin : g_operands
    delay #(.Width(PieceBits + ArgumentBits), .Cycles(step == 1 ? 1 : 2)) u_delay (
        .clk_i, .enable_i(enable), .value_i({piece[step-1], argument[step-1]}), .value_o({piece[step], argument[step]}));
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    logic [CoefficientBits-1:0] sum[Degree+1];
    logic signed [CoefficientBits:0] rounded;
    logic [WeightBits-1:0] weight;

    ram #(.Width(CoefficientBits), .Depth(Pieces)) u_highest_power (
        .clk_i, .write_i(load_i[lane]), .write_address_i(load_piece_i),
        .write_data_i(load_coefficients_i[Degree*CoefficientBits+:CoefficientBits]),
        .read_i(enable), .read_address_i(piece[0]), .read_data_o(sum[0]));

    for (genvar step = 1; step <= Degree; step++) begin : g_step
      horner_step #(.CoefficientBits(CoefficientBits), .ArgumentBits(ArgumentBits), .Pieces(Pieces)) u_step (
          .clk_i, .load_i(load_i[lane]), .load_piece_i,
          .load_coefficient_i(load_coefficients_i[(Degree-step)*CoefficientBits+:CoefficientBits]),
          .enable_i(enable), .piece_i(piece[step]), .argument_i(argument[step]), .sum_i(sum[step-1]), .sum_o(sum[step]));
    end

    assign rounded = ((CoefficientBits + 1)'($signed(sum[Degree])) + Half) >>> GuardBits;

    always_comb begin
      if (rounded > Limit) weight = WeightBits'(Limit);
      else if (rounded < -Limit) weight = WeightBits'(-Limit);
      else weight = WeightBits'(rounded);
    end

    delay #(.Width(WeightBits), .Cycles(Depth - 1)) u_weight (
        .clk_i, .enable_i(enable), .value_i(weight), .value_o(out_weights_o[lane*WeightBits+:WeightBits]));
  end

`ifndef SYNTHESIS
  handshake_check #(.Width(Lanes * WeightBits + TagBits)) u_out_check (
      .clk_i, .rst_ni, .valid_i(out_valid_o), .ready_i(out_ready_i), .data_i({out_weights_o, out_tag_o}));

  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      loads_only_when_idle : assert (load_i == '0 || valid_q == '0);
      point_is_in_the_table : assert (!in_valid_i || 32'(in_point_i) < stencil_pkg::MaxSupport);
    end
  end
`endif
endmodule
