`default_nettype none

// A first-in, first-out queue with valid/ready on both sides.
//
// - Timing: an item is offered one cycle after it was taken. From Depth 2 on, one passes each cycle. No output depends
//   on an input of the same cycle.
// - Area: Depth * Width flip-flops; or with InRam, a ram of that size and one word of flip-flops.
module fifo #(
    parameter int Width = 8,
    parameter int Depth = 2,
    parameter bit InRam = 1'b0
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire              in_valid_i,
    output logic             in_ready_o,
    input  wire  [Width-1:0] in_data_i,
    output logic             out_valid_o,
    input  wire              out_ready_i,
    output logic [Width-1:0] out_data_o
);
  if (Depth < 1) begin : g_bad_depth
    $error("fifo: Depth must be at least 1");
  end

  localparam int PlaceBits = Depth > 1 ? $clog2(Depth) : 1;
  localparam logic [PlaceBits-1:0] LastPlace = PlaceBits'(Depth - 1);

  logic [PlaceBits-1:0] head_q, head_d, after_head, tail_q, after_tail;
  logic push, pop, none_stays;

  // A push or a pop may come late in the cycle, so it only chooses between results.
  assign push       = in_valid_i && in_ready_o;
  assign pop        = out_valid_o && out_ready_i;
  assign after_head = head_q == LastPlace ? '0 : head_q + 1'b1;
  assign after_tail = tail_q == LastPlace ? '0 : tail_q + 1'b1;
  assign head_d     = pop ? after_head : head_q;
  assign none_stays = pop ? after_head == tail_q : !out_valid_o;

  if (InRam) begin : g_ram
    // The ram reads the next head a cycle ahead. An item that is written just then goes round it.
    logic [Width-1:0] stored, newest_q;
    logic newest_is_head_q;

    ram #(
        .Width(Width),
        .Depth(Depth)
    ) u_items (
        .clk_i,
        .write_i        (push),
        .write_address_i(tail_q),
        .write_data_i   (in_data_i),
        .read_i         (1'b1),
        .read_address_i (head_d),
        .read_data_o    (stored)
    );

    always_ff @(posedge clk_i) begin
      newest_q <= in_data_i;
      newest_is_head_q <= push && none_stays;
    end
    assign out_data_o = newest_is_head_q ? newest_q : stored;
  end else begin : g_registers
    logic [Width-1:0] items_q[Depth];

    always_ff @(posedge clk_i) begin
      if (push) items_q[tail_q] <= in_data_i;
    end
    assign out_data_o = items_q[head_q];
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      head_q      <= '0;
      tail_q      <= '0;
      in_ready_o  <= 1'b1;
      out_valid_o <= 1'b0;
    end else begin
      if (push) tail_q <= after_tail;
      head_q      <= head_d;
      in_ready_o  <= pop || (push ? after_tail != head_q : in_ready_o);
      out_valid_o <= push || !none_stays;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) ends_meet_when_empty_or_full : assert ((head_q == tail_q) == (in_ready_o != out_valid_o));
  end
`endif
endmodule
