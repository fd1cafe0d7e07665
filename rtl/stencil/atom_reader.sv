`default_nettype none

// The atoms of one spreading or interpolation unit, which it offers in turn.
//
// - An atom is {charge, fractions, corner}: 32, 3 * 30 and 3 * 13 bits.
// - Timing: the first is offered 2 cycles after `start_i`, and then one each cycle.
module atom_reader #(
    parameter int PositionBits = 24,
    parameter int ChargeBits = 26,
    parameter int AtomBits = 6,
    localparam int CornerBits = 3 * stencil_pkg::PlaceBits
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    input  wire                       load_i,
    input  wire  [      AtomBits-1:0] load_index_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [             160:0] load_atom_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire                       start_i,
    input  wire  [      AtomBits-1:0] first_i,
    input  wire  [        AtomBits:0] count_i,
    output logic                      valid_o,
    input  wire                       ready_i,
    output logic [    CornerBits-1:0] corner_o,
    output logic [3*PositionBits-1:0] fractions_o,
    output logic [    ChargeBits-1:0] charge_o
);
  logic [AtomBits-1:0] next_q;
  logic [AtomBits:0] left_q;
  logic reads;

  assign reads = left_q != '0 && (!valid_o || ready_i);

  ram #(.Width(ChargeBits + 3 * PositionBits + CornerBits), .Depth(1 << AtomBits)) u_atoms (
      .clk_i, .write_i(load_i), .write_address_i(load_index_i),
      .write_data_i({load_atom_i[129+:ChargeBits], load_atom_i[99+:PositionBits], load_atom_i[69+:PositionBits],
                     load_atom_i[39+:PositionBits], load_atom_i[0+:CornerBits]}),
      .read_i(reads), .read_address_i(next_q), .read_data_o({charge_o, fractions_o, corner_o}));

  always_ff @(posedge clk_i) begin
    valid_o <= rst_ni && (reads || (valid_o && !ready_i));
    if (!rst_ni) left_q <= '0;
    else if (start_i) {next_q, left_q} <= {first_i, count_i};
    else if (reads) {next_q, left_q} <= {next_q + 1'b1, left_q - 1'b1};
  end
endmodule
