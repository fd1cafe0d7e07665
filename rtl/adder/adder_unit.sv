`default_nettype none

// Sums a buffer into a total, or adds a multiple of a total to each of a buffer's words: sw/fixed/mean.hpp.
//
// - A descriptor is {counter, adds offset, unused bits, shift, gain, total's address, words, address}: 16, 1, 6, 8, 48,
//   24, 24 and 24 bits. A total is first moved up by its unused bits, which its shift includes.
// - Timing: one task at a time, and Lanes words a cycle. An offset is ready Depth cycles after its total came.
module adder_unit #(
    parameter int Banks = 8,
    parameter int Lanes = 8,  // At most Banks.
    parameter int GridBits = 32,
    parameter int KernelBits = 24,
    parameter int Depth = 4,
    localparam int TotalBits = node_pkg::TotalBits,
    localparam int DataBits = Banks * GridBits > TotalBits ? Banks * GridBits : TotalBits
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire                             valid_i,
    output logic                            ready_o,
    input  wire  [                   150:0] descriptor_i,
    output logic                            read_valid_o,
    input  wire                             read_ready_i,
    output logic [node_pkg::AccessBits-1:0] read_access_o,
    input  wire                             fetched_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [            DataBits-1:0] fetched_data_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic                            write_valid_o,
    input  wire                             write_ready_i,
    output logic [node_pkg::AccessBits-1:0] write_access_o,
    output logic [node_pkg::EffectBits-1:0] write_effect_o,
    output logic [            DataBits-1:0] write_data_o
);
  localparam int GainBits = GridBits > KernelBits ? GridBits : KernelBits;
  localparam int RowSumBits = GridBits + 5;
  localparam int TreeCycles = ($clog2(Lanes) + 1) / 2;

  logic [15:0] counter;
  logic adds_offset;
  logic [5:0] unused_bits;
  logic [7:0] shift;
  /* verilator lint_off UNUSEDSIGNAL */
  logic [47:0] gain;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [23:0] total_address, words, address;

  assign {counter, adds_offset, unused_bits, shift, gain, total_address, words, address} = descriptor_i;

  // One walk over the buffer: reads for a sum, writes for an offset.
  logic [23:0] passed_q, left_q, left;
  logic [node_pkg::AccessBits-1:0] row_access, total_access;
  logic [4:0] awaited_q;
  logic fresh_q, asked_q, known_q, last_row, row_goes, summed, rounded;

  assign left = fresh_q ? words : left_q;
  assign last_row = left <= 24'(Lanes);
  assign row_goes = adds_offset ? write_ready_i : read_ready_i;
  assign row_access = {1'b0, last_row ? left[5:0] : 6'(Lanes), 112'd0, 24'd1, address + passed_q};
  assign total_access = {1'b1, 6'd1, 136'd0, total_address};
  assign read_valid_o = valid_i && !asked_q;
  assign read_access_o = adds_offset ? total_access : row_access;
  assign write_valid_o = known_q;
  assign write_access_o = adds_offset ? row_access : total_access;
  assign write_effect_o = {adds_offset, 6'(!adds_offset || last_row), counter};
  assign ready_o = write_ready_i && (!adds_offset || last_row);

  always_ff @(posedge clk_i) begin
    awaited_q <= !rst_ni ? '0 : awaited_q + 5'(read_ready_i) - 5'(summed);
    if (!rst_ni || ready_o) begin
      {fresh_q, asked_q, known_q, passed_q} <= {1'b1, 26'd0};
    end else begin
      if (row_goes) {fresh_q, passed_q, left_q} <= {1'b0, passed_q + 24'(Lanes), left - 24'(Lanes)};
      if (read_ready_i && (adds_offset || last_row)) asked_q <= 1'b1;
      if (asked_q && (adds_offset ? rounded : summed && awaited_q == 5'd1)) known_q <= 1'b1;
    end
  end

  // The sum.
  logic [Lanes*RowSumBits-1:0] terms_q;
  logic signed [RowSumBits-1:0] row_sum;
  logic signed [TotalBits-1:0] total_q;

  adder_tree #(.Terms(Lanes), .Width(RowSumBits)) u_tree (.clk_i, .terms_i(terms_q), .sum_o(row_sum));
  valid_delay #(.Cycles(1 + TreeCycles)) u_summed (
      .clk_i, .rst_ni, .enable_i(1'b1), .valid_i(fetched_i), .valid_o(summed));

  always_ff @(posedge clk_i) begin
    for (int i = 0; i < Lanes; i++) begin
      if (fetched_i) terms_q[i*RowSumBits+:RowSumBits] <= RowSumBits'($signed(fetched_data_i[i*GridBits+:GridBits]));
    end
    if (!rst_ni || ready_o) total_q <= '0;
    else if (summed && valid_i && !adds_offset) total_q <= total_q + TotalBits'(row_sum);
  end

  // The offset. Its registers keep their values until the next total comes.
  logic [TotalBits-1:0] raised_q;
  logic signed [TotalBits+GainBits-1:0] product;
  logic [GridBits:0] halves_q;
  logic [GridBits-1:0] offset_q;

  multiplier #(.AWidth(TotalBits), .BWidth(GainBits), .Stages(Depth - 3)) u_multiplier (
      .clk_i, .enable_i(valid_i), .a_i(raised_q), .b_i(gain[GainBits-1:0]), .product_o(product));
  valid_delay #(.Cycles(Depth - 1)) u_rounded (
      .clk_i, .rst_ni, .enable_i(1'b1), .valid_i(fetched_i && adds_offset), .valid_o(rounded));

  always_ff @(posedge clk_i) begin
    if (fetched_i) raised_q <= fetched_data_i[TotalBits-1:0] << unused_bits;
    halves_q <= (GridBits + 1)'($signed({product, 1'b0}) >>> shift);
    offset_q <= halves_q[GridBits:1] + GridBits'(halves_q[0]);
  end

  assign write_data_o = adds_offset ? DataBits'({Banks{offset_q}}) : DataBits'($unsigned(total_q));
endmodule
