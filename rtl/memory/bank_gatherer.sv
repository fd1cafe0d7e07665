`default_nettype none

// Brings the words that the turns of a bank_scheduler read back to their lanes. Lanes that read nothing get zero.
//
// - Timing: the banks' words come Latency cycles after their turn. An access is given, for one cycle, in the cycle
//   after its last words.
module bank_gatherer #(
    parameter int Lanes = 8,
    parameter int Banks = 8,
    parameter int WordBits = 32,
    parameter int TagBits = 1,
    parameter int Latency = 1,
    localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1
) (
    input  wire                       clk_i,
    input  wire                       rst_ni,
    input  wire                       last_turn_i,
    input  wire  [       TagBits-1:0] tag_i,
    input  wire  [         Lanes-1:0] served_i,
    input  wire  [Lanes*BankBits-1:0] lane_banks_i,
    input  wire  [Banks*WordBits-1:0] bank_words_i,
    output logic                      valid_o,
    output logic [       TagBits-1:0] tag_o,
    output logic [Lanes*WordBits-1:0] words_o
);
  /*verilator no_inline_module*/
  logic [Lanes-1:0] served;
  logic [Lanes*BankBits-1:0] lane_banks;
  logic [WordBits-1:0] bank_words[Banks];

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    assign bank_words[bank] = bank_words_i[bank*WordBits+:WordBits];
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    valid_delay #(.Cycles(Latency)) u_served (
        .clk_i, .rst_ni, .enable_i(1'b1), .valid_i(served_i[lane]), .valid_o(served[lane]));
  end

  delay #(.Width(Lanes * BankBits), .Cycles(Latency)) u_banks (
      .clk_i, .enable_i(1'b1), .value_i(lane_banks_i), .value_o(lane_banks));
  delay #(.Width(TagBits), .Cycles(Latency + 1)) u_tag (.clk_i, .enable_i(1'b1), .value_i(tag_i), .value_o(tag_o));
  valid_delay #(.Cycles(Latency + 1)) u_valid (.clk_i, .rst_ni, .enable_i(1'b1), .valid_i(last_turn_i), .valid_o);

  always_ff @(posedge clk_i) begin
    for (int lane = 0; lane < Lanes; lane++) begin
      if (rst_ni && served[lane]) words_o[lane*WordBits+:WordBits] <= bank_words[lane_banks[lane*BankBits+:BankBits]];
      else if (!rst_ni || valid_o) words_o[lane*WordBits+:WordBits] <= '0;
    end
  end
endmodule
