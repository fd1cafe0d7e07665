`default_nettype none

// Turns some consecutive words of a message into an access, by dividing the first one's number into planes and rows.
//
// - Timing: one each cycle, given 6 cycles later. The whole pipeline stands still while its output waits.
module word_locator #(
    parameter int AddressBits = 16,
    parameter int CargoBits = 8
) (
    input  wire                             clk_i,
    input  wire                             rst_ni,
    input  wire                             valid_i,
    output logic                            ready_o,
    input  wire  [  node_pkg::PartBits-1:0] part_i,
    input  wire  [                    19:0] first_i,
    input  wire  [                     5:0] count_i,
    input  wire  [           CargoBits-1:0] cargo_i,
    output logic                            valid_o,
    input  wire                             ready_i,
    output logic [node_pkg::AccessBits-1:0] access_o,
    output logic [           CargoBits-1:0] cargo_o
);
  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::part_t part, divided, multiplied, summed;  // As each stage needs it.
  /* verilator lint_on UNUSEDSIGNAL */
  logic [19:0] first;
  logic [5:0] count;
  logic [AddressBits-1:0] address_q;

  assign part    = part_i;
  assign ready_o = !valid_o || ready_i;

  valid_delay #(.Cycles(6)) u_valid (.clk_i, .rst_ni, .enable_i(ready_o), .valid_i, .valid_o);
  delay #(.Width(CargoBits), .Cycles(6)) u_cargo (.clk_i, .enable_i(ready_o), .value_i(cargo_i), .value_o(cargo_o));
  delay #(.Width(20), .Cycles(4)) u_first (.clk_i, .enable_i(ready_o), .value_i(first_i), .value_o(first));
  delay #(.Width(6), .Cycles(5)) u_count (.clk_i, .enable_i(ready_o), .value_i(count_i), .value_o(count));
  delay #(.Width(node_pkg::PartBits), .Cycles(2)) u_divided (
      .clk_i, .enable_i(ready_o), .value_i(part), .value_o(divided));
  delay #(.Width(node_pkg::PartBits), .Cycles(2)) u_multiplied (
      .clk_i, .enable_i(ready_o), .value_i(divided), .value_o(multiplied));
  delay #(.Width(node_pkg::PartBits), .Cycles(1)) u_summed (
      .clk_i, .enable_i(ready_o), .value_i(multiplied), .value_o(summed));

  // Rows, and planes.
  for (genvar level = 0; level < 2; level++) begin : g_level
    /* verilator lint_off UNUSEDSIGNAL */
    logic [62:0] quotient;
    logic [41:0] passed;
    logic [AddressBits+20:0] jumps;
    /* verilator lint_on UNUSEDSIGNAL */
    logic [19:0] left_q;  // The words before the next start.
    logic [31:0] starts;

    multiplier #(.AWidth(42), .BWidth(21), .Stages(2)) u_divide (
        .clk_i, .enable_i(ready_o), .a_i({1'b0, level == 0 ? part.row_reciprocal : part.plane_reciprocal}),
        .b_i({1'b0, first_i}), .product_o(quotient));
    multiplier #(.AWidth(21), .BWidth(21), .Stages(2)) u_passed (
        .clk_i, .enable_i(ready_o), .a_i({1'b0, level == 0 ? divided.row_words : divided.plane_words}),
        .b_i({1'b0, quotient[59:40]}), .product_o(passed));
    multiplier #(.AWidth(AddressBits), .BWidth(21), .Stages(2)) u_jumps (
        .clk_i, .enable_i(ready_o), .a_i(AddressBits'(level == 0 ? divided.row_jump : divided.plane_jump)),
        .b_i({1'b0, quotient[59:40]}), .product_o(jumps));

    always_ff @(posedge clk_i) begin
      if (ready_o) left_q <= passed[19:0] + (level == 0 ? multiplied.row_words : multiplied.plane_words) - first;
    end

    assign starts = (level == 0 ? summed.row_pattern : summed.plane_pattern) << left_q;
  end

  always_ff @(posedge clk_i) begin
    if (ready_o) begin
      address_q <= AddressBits'(multiplied.address) + AddressBits'(first) + g_level[0].jumps[AddressBits-1:0] +
          g_level[1].jumps[AddressBits-1:0];
      access_o <= {
        summed.total, count, g_level[1].starts, g_level[0].starts, summed.plane_jump, summed.row_jump, 24'd1,
        24'(address_q)
      };
    end
  end
endmodule
