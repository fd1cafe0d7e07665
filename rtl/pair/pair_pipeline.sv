`default_nettype none

// One pair pipeline with its match units. It keeps a subbox of atoms, and sums the near forces between them and the
// atoms that stream past: sw/fixed/pair.hpp.
//
// - An atom is x, y and z, then its charge, then whether it has van der Waals forces. A coordinate is modulo eight
//   cutoffs, so a streamed atom must be within six of each stored one along each axis. A force is x, y and z, and
//   then the energy.
// - Setting up, while no sweep is on its way: the table loads as in pair_table. store_i puts an atom into a slot, and
//   clears the slot's sum. In the next cycle, stored_sum_o has the sum of the atom that was there.
// - A sweep is one atom against the slots up to sweep_last_slot_i, with a bit for each slot that it is excluded from.
//   Its result is the sum of the forces on that atom.
// - Timing: Matcher::run() in hw_model/units/pair/sweeps.hpp, and Depth cycles more. Stages past the least Depth only
//   wait. A van der Waals force only takes its cycle: nothing computes it.
// - Back-pressure: a sweep starts only if its result has a place in the queue, so the arithmetic never stands still.
module pair_pipeline #(
    parameter int PairBits = 28,
    parameter int MatchUnits = 8,
    parameter int ForcesPerCycle = 1,
    parameter int Depth = 30,
    localparam int Rows = (pair_pkg::LeastSlots + MatchUnits - 1) / MatchUnits,
    localparam int Slots = Rows * MatchUnits,
    localparam int SlotBits = $clog2(Slots),
    localparam int PositionBits = PairBits + 2,
    localparam int ChargeBits = PairBits - 2,
    localparam int AtomBits = 3 * PositionBits + ChargeBits + 1,
    localparam int ForceBits = PairBits + 4
) (
    input  wire                              clk_i,
    input  wire                              rst_ni,
    input  wire                              load_i,
    input  wire  [  pair_pkg::PieceBits-1:0] load_piece_i,
    input  wire  [           8*PairBits-1:0] load_coefficients_i,
    input  wire  [2*pair_pkg::ShiftBits-1:0] load_shifts_i,
    input  wire                              store_i,
    input  wire  [             SlotBits-1:0] store_slot_i,
    input  wire  [             AtomBits-1:0] store_atom_i,
    output logic [          4*ForceBits-1:0] stored_sum_o,
    input  wire                              sweep_valid_i,
    output logic                             sweep_ready_o,
    input  wire  [             AtomBits-1:0] sweep_atom_i,
    input  wire  [             SlotBits-1:0] sweep_last_slot_i,
    input  wire  [                Slots-1:0] sweep_excluded_i,
    output logic                             result_valid_o,
    input  wire                              result_ready_i,
    output logic [          4*ForceBits-1:0] result_o
);
  localparam int LeastDepth = 23;
  if (Depth < LeastDepth) begin : g_bad_depth
    $error("pair_pipeline: Depth must be at least 23");
  end

  localparam int CoarseBits = pair_pkg::CoarseBits;
  localparam int FineBits = PairBits + 1;  // A match is never much more than the cutoff away.
  localparam int FineAtomBits = 3 * FineBits + ChargeBits;
  localparam int ForceCycles = 17;
  localparam int PickCycles = 1 + Depth - LeastDepth;  // Further stages go here, where a match is narrowest.
  localparam int StreamedBits = $clog2(PickCycles + 5);  // The matcher holds four rows, and works on a fifth.
  localparam int QueuedResults = Depth + 2;
  localparam int PromiseBits = $clog2(QueuedResults + 1);

  // The match units take each coordinate's high bits, and the force its low ones. The stored atom is lowest.
  logic [2*AtomBits-1:0] atoms;
  logic [2*(3*CoarseBits+1)-1:0] coarse;
  logic [2*FineAtomBits-1:0] fine;

  assign atoms = {sweep_atom_i, store_atom_i};
  for (genvar i = 0; i < 2; i++) begin : g_atom
    logic has_van_der_waals;
    logic [ChargeBits-1:0] charge;
    logic [PositionBits-1:0] x, y, z;

    assign {has_van_der_waals, charge, z, y, x} = atoms[i*AtomBits+:AtomBits];
    assign coarse[i*(3*CoarseBits+1)+:3*CoarseBits+1] = {
      has_van_der_waals, z[PositionBits-1-:CoarseBits], y[PositionBits-1-:CoarseBits], x[PositionBits-1-:CoarseBits]
    };
    assign fine[i*FineAtomBits+:FineAtomBits] = {charge, z[FineBits-1:0], y[FineBits-1:0], x[FineBits-1:0]};
  end

  logic [PromiseBits-1:0] promised_q;
  logic has_place, matcher_ready, sweep_taken, result_taken;

  assign has_place     = promised_q != PromiseBits'(QueuedResults);
  assign sweep_ready_o = has_place && matcher_ready;
  assign sweep_taken   = sweep_valid_i && sweep_ready_o;
  assign result_taken  = result_valid_o && result_ready_i;

  // Matches.
  logic match, excluded, last, picked, picked_excluded, picked_last;
  logic [SlotBits-1:0] slot, picked_slot;

  pair_matcher #(.MatchUnits(MatchUnits), .Rows(Rows), .ForcesPerCycle(ForcesPerCycle)) u_matcher (
      .clk_i, .rst_ni, .store_i, .store_slot_i, .store_atom_i(coarse[0+:3*CoarseBits+1]),
      .sweep_valid_i(sweep_valid_i && has_place), .sweep_ready_o(matcher_ready),
      .sweep_atom_i(coarse[3*CoarseBits+1+:3*CoarseBits+1]), .sweep_last_slot_i, .sweep_excluded_i,
      .match_o(match), .slot_o(slot), .excluded_o(excluded), .last_o(last));

  valid_delay #(.Cycles(PickCycles)) u_picked (.clk_i, .rst_ni, .enable_i(1'b1), .valid_i(match), .valid_o(picked));
  valid_delay #(.Cycles(PickCycles)) u_last (.clk_i, .rst_ni, .enable_i(1'b1), .valid_i(last), .valid_o(picked_last));
  delay #(.Width(SlotBits + 1), .Cycles(PickCycles)) u_slot (
      .clk_i, .enable_i(1'b1), .value_i({excluded, slot}), .value_o({picked_excluded, picked_slot}));

  // Their atoms. The streamed ones wait in a ring, where each is written from its first row on.
  logic [StreamedBits-1:0] head_q, tail_q;
  logic [FineAtomBits-1:0] streamed, stored;
  logic excluded_q, is_written_q;

  ram #(.Width(FineAtomBits), .Depth(2 ** StreamedBits)) u_streamed (
      .clk_i, .write_i(sweep_valid_i && !is_written_q), .write_address_i(tail_q),
      .write_data_i(fine[FineAtomBits+:FineAtomBits]),
      .read_i(picked), .read_address_i(head_q), .read_data_o(streamed));
  ram #(.Width(FineAtomBits), .Depth(Slots)) u_stored (
      .clk_i, .write_i(store_i), .write_address_i(store_slot_i), .write_data_i(fine[0+:FineAtomBits]),
      .read_i(picked), .read_address_i(picked_slot), .read_data_o(stored));

  // Their forces.
  logic has_force, is_within, is_pair, ends_sweep, clear_q;
  logic [SlotBits-1:0] force_slot;
  logic [4*ForceBits-1:0] on_streamed;

  pair_force #(.PairBits(PairBits)) u_force (
      .clk_i, .load_i, .load_piece_i, .load_coefficients_i, .load_shifts_i, .streamed_i(streamed), .stored_i(stored),
      .excluded_i(excluded_q), .is_within_o(is_within), .force_o(on_streamed));
  valid_delay #(.Cycles(1 + ForceCycles)) u_has_force (
      .clk_i, .rst_ni, .enable_i(1'b1), .valid_i(picked), .valid_o(has_force));
  valid_delay #(.Cycles(1 + ForceCycles)) u_ends_sweep (
      .clk_i, .rst_ni, .enable_i(1'b1), .valid_i(picked_last), .valid_o(ends_sweep));
  delay #(.Width(SlotBits), .Cycles(ForceCycles)) u_force_slot (
      .clk_i, .enable_i(1'b1), .value_i(picked_slot), .value_o(force_slot));

  assign is_pair = has_force && is_within;

  // Their sums.
  logic [4*ForceBits-1:0] term, sum, sum_q;
  logic queue_has_room;

  stored_sums #(.Slots(Slots), .ForceBits(ForceBits)) u_stored_sums (
      .clk_i, .slot_i(store_i ? store_slot_i : force_slot), .add_i(is_pair), .clear_i(clear_q), .force_i(on_streamed),
      .sum_o(stored_sum_o));

  assign term = is_pair ? on_streamed : '0;
  for (genvar i = 0; i < 4; i++) begin : g_sum
    assign sum[i*ForceBits+:ForceBits] = sum_q[i*ForceBits+:ForceBits] + term[i*ForceBits+:ForceBits];
  end

  fifo #(.Width(4 * ForceBits), .Depth(QueuedResults), .InRam(1'b1)) u_results (
      .clk_i, .rst_ni, .in_valid_i(ends_sweep), .in_ready_o(queue_has_room), .in_data_i(sum),
      .out_valid_o(result_valid_o), .out_ready_i(result_ready_i), .out_data_o(result_o));

  always_ff @(posedge clk_i) begin
    excluded_q   <= picked_excluded;
    clear_q      <= store_i;
    is_written_q <= rst_ni && sweep_valid_i && !sweep_ready_o;
    sum_q        <= !rst_ni || ends_sweep ? '0 : sum;
    if (!rst_ni) begin
      head_q     <= '0;
      tail_q     <= '0;
      promised_q <= '0;
    end else begin
      if (picked_last) head_q <= head_q + 1'b1;
      if (sweep_taken) tail_q <= tail_q + 1'b1;
      if (sweep_taken != result_taken) promised_q <= sweep_taken ? promised_q + 1'b1 : promised_q - 1'b1;
    end
  end

`ifndef SYNTHESIS
  handshake_check #(.Width(AtomBits + SlotBits + Slots)) u_sweep_check (
      .clk_i, .rst_ni, .valid_i(sweep_valid_i), .ready_i(sweep_ready_o),
      .data_i({sweep_atom_i, sweep_last_slot_i, sweep_excluded_i}));
  handshake_check #(.Width(4 * ForceBits)) u_result_check (
      .clk_i, .rst_ni, .valid_i(result_valid_o), .ready_i(result_ready_i), .data_i(result_o));

  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      sets_up_only_when_idle : assert (!(load_i || store_i) || (promised_q == '0 && !sweep_valid_i));
      each_result_has_its_place : assert (!ends_sweep || queue_has_room);
    end
  end
`else
  logic unused;
  assign unused = queue_has_room;
`endif
endmodule
