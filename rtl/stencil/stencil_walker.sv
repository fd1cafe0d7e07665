`default_nettype none

// Holds the weights of two atoms, and walks the stencil of one while those of the next come in.
// A row is up to RowPoints neighbours along the inner axis. Rows make a line, lines a plane, and planes the stencil.
// Weights come, and coordinates are packed, in the order inner, middle, outer.
//
// - Timing: a row each cycle, from the cycle after an atom's last weight. A row's weights come one cycle after it was
//   taken, and stay until the next is taken. Those past the support are zero.
module stencil_walker #(
    parameter int EntryBits = 24,  // All of one point's weights.
    parameter int ChargeBits = 26,
    parameter int RowPoints = 8,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int PlaceBits = stencil_pkg::PlaceBits
) (
    input  wire                            clk_i,
    input  wire                            rst_ni,
    input  wire  [          PointBits-1:0] support_i,
    input  wire                            weight_valid_i,
    output logic                           weight_ready_o,
    input  wire  [          EntryBits-1:0] weight_i,
    input  wire  [        3*PlaceBits-1:0] weight_corner_i,
    input  wire  [         ChargeBits-1:0] weight_charge_i,
    output logic                           row_valid_o,
    input  wire                            row_ready_i,
    output logic [        3*PlaceBits-1:0] row_place_o,
    output logic [          PointBits-1:0] row_points_o,
    output logic [                    2:0] row_ends_o,       // Its line, its plane, its stencil.
    output logic [RowPoints*EntryBits-1:0] inner_weights_o,
    output logic [          EntryBits-1:0] middle_weight_o,
    output logic [          EntryBits-1:0] outer_weight_o,
    output logic [         ChargeBits-1:0] charge_o
);
  if (RowPoints < 1 || RowPoints > stencil_pkg::MaxSupport) begin : g_bad_row
    $error("stencil_walker: RowPoints must be from 1 to MaxSupport");
  end

  localparam int RowsInLine = (stencil_pkg::MaxSupport + RowPoints - 1) / RowPoints;
  localparam int InnerAddressBits = $clog2(2 * RowsInLine);
  localparam logic [PointBits-1:0] FullRow = PointBits'(RowPoints);

  logic [1:0] full_q;
  logic [3*PlaceBits-1:0] corner_q[2];
  logic [ChargeBits-1:0] charge_q[2];

  // Filling one bank.
  logic fill_bank_q, fill, fill_ends_axis, fill_ends_atom;
  logic [2:0] fill_axis_q;  // One-hot.
  logic [PointBits-1:0] fill_point_q, fill_row_q, fill_lane_q;

  assign weight_ready_o = !full_q[fill_bank_q];
  assign fill           = weight_valid_i && weight_ready_o;
  assign fill_ends_axis = fill && fill_point_q == support_i - 1'b1;
  assign fill_ends_atom = fill_ends_axis && fill_axis_q[2];

  always_ff @(posedge clk_i) begin
    if (!rst_ni || fill_ends_axis) begin
      fill_axis_q <= rst_ni ? {fill_axis_q[1:0], fill_axis_q[2]} : 3'b001;
      {fill_point_q, fill_row_q, fill_lane_q} <= '0;
    end else if (fill) begin
      fill_point_q <= fill_point_q + 1'b1;
      fill_row_q   <= fill_row_q + PointBits'(fill_lane_q == FullRow - 1'b1);
      fill_lane_q  <= fill_lane_q == FullRow - 1'b1 ? '0 : fill_lane_q + 1'b1;
    end
    if (fill_ends_atom) begin
      corner_q[fill_bank_q] <= weight_corner_i;
      charge_q[fill_bank_q] <= weight_charge_i;
    end
  end

  // Walking the other.
  logic walk_bank_q, take;
  logic [PointBits-1:0] row_q, inner_q, middle_q, outer_q, points_left, points_taken_q;
  logic [3*PlaceBits-1:0] corner;

  assign row_valid_o = full_q[walk_bank_q];
  assign take = row_valid_o && row_ready_i;
  assign corner = corner_q[walk_bank_q];
  assign points_left = support_i - inner_q;
  assign row_points_o = row_ends_o[0] ? points_left : FullRow;
  assign row_ends_o = {3{points_left <= FullRow}} & {{2{middle_q == support_i - 1'b1}}, 1'b1} &
      {outer_q == support_i - 1'b1, 2'b11};
  assign row_place_o = {
    corner[2*PlaceBits+:PlaceBits] + PlaceBits'(outer_q),
    corner[PlaceBits+:PlaceBits] + PlaceBits'(middle_q),
    corner[0+:PlaceBits] + PlaceBits'(inner_q)
  };

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {row_q, inner_q, middle_q, outer_q} <= '0;
    end else if (take) begin
      row_q   <= row_ends_o[0] ? '0 : row_q + 1'b1;
      inner_q <= row_ends_o[0] ? '0 : inner_q + FullRow;
      if (row_ends_o[0]) middle_q <= row_ends_o[1] ? '0 : middle_q + 1'b1;
      if (row_ends_o[1]) outer_q <= row_ends_o[2] ? '0 : outer_q + 1'b1;
      points_taken_q <= row_points_o;
      charge_o       <= charge_q[walk_bank_q];
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      full_q                     <= '0;
      {fill_bank_q, walk_bank_q} <= '0;
    end else begin
      if (fill_ends_atom) begin
        full_q[fill_bank_q] <= 1'b1;
        fill_bank_q         <= !fill_bank_q;
      end
      if (take && row_ends_o[2]) begin
        full_q[walk_bank_q] <= 1'b0;
        walk_bank_q         <= !walk_bank_q;
      end
    end
  end

  for (genvar lane = 0; lane < RowPoints; lane++) begin : g_lane
    logic [EntryBits-1:0] entry;

    ram #(.Width(EntryBits), .Depth(2 * RowsInLine)) u_inner (
        .clk_i, .write_i(fill && fill_axis_q[0] && fill_lane_q == PointBits'(lane)),
        .write_address_i(InnerAddressBits'({fill_row_q, fill_bank_q})), .write_data_i(weight_i),
        .read_i(take), .read_address_i(InnerAddressBits'({row_q, walk_bank_q})), .read_data_o(entry));

    assign inner_weights_o[lane*EntryBits+:EntryBits] = PointBits'(lane) < points_taken_q ? entry : '0;
  end

  ram #(.Width(EntryBits), .Depth(2 * stencil_pkg::MaxSupport)) u_middle (
      .clk_i, .write_i(fill && fill_axis_q[1]), .write_address_i({fill_point_q, fill_bank_q}), .write_data_i(weight_i),
      .read_i(take), .read_address_i({middle_q, walk_bank_q}), .read_data_o(middle_weight_o));

  ram #(.Width(EntryBits), .Depth(2 * stencil_pkg::MaxSupport)) u_outer (
      .clk_i, .write_i(fill && fill_axis_q[2]), .write_address_i({fill_point_q, fill_bank_q}), .write_data_i(weight_i),
      .read_i(take), .read_address_i({outer_q, walk_bank_q}), .read_data_o(outer_weight_o));

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      never_fills_the_bank_it_walks : assert (!(fill && take) || fill_bank_q != walk_bank_q);
      support_is_legal : assert (!fill || (support_i >= 2 && 32'(support_i) <= stencil_pkg::MaxSupport));
    end
  end
`endif
endmodule
