`default_nettype none

// Takes an access with an address in each lane, and gives each bank one of its lanes a cycle. A word lies in the bank
// of its address modulo Banks, which is a power of two.
//
// - Timing: an access takes as many turns as its fullest bank has lanes, and at least one. A turn is at the outputs one
//   cycle after it was allowed.
module bank_scheduler #(
    parameter int Lanes = 8,
    parameter int Banks = 8,
    parameter int AddressBits = 12,
    parameter int WordBits = 32,
    parameter int TagBits = 1,
    localparam int BankBits = Banks > 1 ? $clog2(Banks) : 1,
    localparam int IndexBits = AddressBits - $clog2(Banks)
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire                          valid_i,
    output logic                         ready_o,
    input  wire  [            Lanes-1:0] lanes_i,
    input  wire  [Lanes*AddressBits-1:0] addresses_i,
    input  wire  [   Lanes*WordBits-1:0] words_i,
    input  wire  [          TagBits-1:0] tag_i,
    // The access that waits for its turns.
    output logic                         holds_o,
    output logic [          TagBits-1:0] held_tag_o,
    input  wire                          allow_i,
    // One turn, by bank and by lane.
    output logic                         last_turn_o,
    output logic [          TagBits-1:0] tag_o,
    output logic [            Banks-1:0] banks_o,
    output logic [  Banks*IndexBits-1:0] bank_indices_o,
    output logic [   Banks*WordBits-1:0] bank_words_o,
    output logic [            Lanes-1:0] served_o,
    output logic [   Lanes*BankBits-1:0] lane_banks_o
);
  /*verilator no_inline_module*/
  logic [Lanes-1:0] waiting_q, blocked, served;
  logic [Lanes*AddressBits-1:0] addresses_q;
  logic [Lanes*WordBits-1:0] words_q;
  logic [Lanes*BankBits-1:0] lane_banks;
  logic [Lanes*Banks-1:0] wanted;  // For each lane, a one at its bank, or none.
  logic [Banks-1:0] taken, banks;
  logic [Banks*IndexBits-1:0] bank_indices;
  logic [Banks*WordBits-1:0] bank_words;
  logic turn;

  assign turn    = holds_o && allow_i;
  assign served  = waiting_q & ~blocked;
  assign ready_o = !holds_o || (allow_i && blocked == '0);

  always_comb begin
    taken = '0;
    for (int lane = 0; lane < Lanes; lane++) begin
      lane_banks[lane*BankBits+:BankBits] = addresses_q[lane*AddressBits+:BankBits] & BankBits'(Banks - 1);
      wanted[lane*Banks+:Banks] = Banks'(waiting_q[lane]) << lane_banks[lane*BankBits+:BankBits];
      blocked[lane] = |(taken & wanted[lane*Banks+:Banks]);
      taken |= wanted[lane*Banks+:Banks];
    end
    banks = taken;
  end

  // The crossbar. Simulation skips it while there is no access.
  always_comb begin
    bank_indices = '0;
    bank_words   = '0;
    if (holds_o) begin
      for (int lane = 0; lane < Lanes; lane++) begin
        for (int bank = 0; bank < Banks; bank++) begin
          bank_indices[bank*IndexBits+:IndexBits] |= addresses_q[(lane+1)*AddressBits-1-:IndexBits] &
              {IndexBits{served[lane] && wanted[lane*Banks+bank]}};
          bank_words[bank*WordBits+:WordBits] |= words_q[lane*WordBits+:WordBits] &
              {WordBits{served[lane] && wanted[lane*Banks+bank]}};
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {holds_o, last_turn_o, banks_o, served_o} <= '0;
    end else begin
      if (ready_o) holds_o <= valid_i;
      last_turn_o <= turn && blocked == '0;
      banks_o     <= turn ? banks : '0;
      served_o    <= turn ? served : '0;
    end
    if (ready_o) {waiting_q, addresses_q, words_q, held_tag_o} <= {lanes_i, addresses_i, words_i, tag_i};
    else if (allow_i) waiting_q <= blocked;
    {tag_o, bank_indices_o, bank_words_o, lane_banks_o} <= {held_tag_o, bank_indices, bank_words, lane_banks};
  end
endmodule
