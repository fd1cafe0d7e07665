`default_nettype none

// Walks ahead of one interpolation engine through its atoms' stencils, and keeps the rows until the engine reads them.
//
// - Timing: it asks for a row each cycle, from a cycle after the atom came. As the engine expects, a row's values come
//   in the cycle after it was read.
module row_prefetcher #(
    parameter int RowPoints = 8,
    parameter int GridBits = 32,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int PlaceBits = stencil_pkg::PlaceBits
) (
    input  wire                           clk_i,
    input  wire                           rst_ni,
    input  wire  [         PointBits-1:0] support_i,
    input  wire                           atom_valid_i,
    output logic                          atom_ready_o,
    input  wire  [       3*PlaceBits-1:0] atom_corner_i,
    output logic                          ask_valid_o,
    input  wire                           ask_ready_i,
    output logic [       3*PlaceBits-1:0] ask_place_o,
    output logic [         PointBits-1:0] ask_points_o,
    input  wire                           fetched_i,
    input  wire  [RowPoints*GridBits-1:0] fetched_values_i,
    input  wire                           read_valid_i,
    output logic                          read_ready_o,
    output logic [RowPoints*GridBits-1:0] read_values_o
);
  /*verilator no_inline_module*/
  localparam logic [PointBits-1:0] FullRow = PointBits'(RowPoints);

  logic [3*PlaceBits-1:0] corner;
  logic [PointBits-1:0] x_q, y_q, z_q, points_left;
  logic [4:0] asked_q, fetched_q, read_q;  // Rows, modulo twice the 16 that it holds.
  logic has_atom, asks, ends_line, ends_plane, ends_atom;

  assign points_left = support_i - z_q;
  assign ends_line = points_left <= FullRow;
  assign ends_plane = ends_line && y_q == support_i - 1'b1;
  assign ends_atom = ends_plane && x_q == support_i - 1'b1;
  assign ask_valid_o = has_atom && asked_q != (read_q ^ 5'b10000);
  assign asks = ask_valid_o && ask_ready_i;
  assign ask_points_o = ends_line ? points_left : FullRow;
  assign ask_place_o = {
    corner[2*PlaceBits+:PlaceBits] + PlaceBits'(z_q),
    corner[PlaceBits+:PlaceBits] + PlaceBits'(y_q),
    corner[0+:PlaceBits] + PlaceBits'(x_q)
  };
  assign read_ready_o = fetched_q != read_q;

  fifo #(.Width(3 * PlaceBits), .Depth(8), .InRam(1'b1)) u_corners (
      .clk_i, .rst_ni, .in_valid_i(atom_valid_i), .in_ready_o(atom_ready_o), .in_data_i(atom_corner_i),
      .out_valid_o(has_atom), .out_ready_i(asks && ends_atom), .out_data_o(corner));

  ram #(.Width(RowPoints * GridBits), .Depth(16)) u_rows (
      .clk_i, .write_i(fetched_i), .write_address_i(fetched_q[3:0]), .write_data_i(fetched_values_i),
      .read_i(read_valid_i), .read_address_i(read_q[3:0]), .read_data_o(read_values_o));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {x_q, y_q, z_q, asked_q, fetched_q, read_q} <= '0;
    end else begin
      if (asks) {asked_q, z_q} <= {asked_q + 1'b1, ends_line ? PointBits'(0) : z_q + FullRow};
      if (asks && ends_line) y_q <= ends_plane ? '0 : y_q + 1'b1;
      if (asks && ends_plane) x_q <= ends_atom ? '0 : x_q + 1'b1;
      if (fetched_i) fetched_q <= fetched_q + 1'b1;
      if (read_valid_i && read_ready_o) read_q <= read_q + 1'b1;
    end
  end
endmodule
