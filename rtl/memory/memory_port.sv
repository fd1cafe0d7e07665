`default_nettype none

// One port of the main memory: it chooses among its clients, and expands each access into an address for each word.
// The lowest client that asks goes first. What it gives goes to a bank_scheduler.
//
// - Timing: an access each cycle, given 3 cycles after it was taken.
module memory_port #(
    parameter int Clients = 2,
    parameter int Lanes = 8,
    parameter int AddressBits = 16,
    parameter int CargoBits = 8,  // What travels with an access.
    localparam int AccessBits = node_pkg::AccessBits
) (
    input  wire                           clk_i,
    input  wire                           rst_ni,
    input  wire  [           Clients-1:0] valid_i,
    output logic [           Clients-1:0] ready_o,
    input  wire  [Clients*AccessBits-1:0] accesses_i,
    input  wire  [ Clients*CargoBits-1:0] cargoes_i,
    output logic                          valid_o,
    input  wire                           ready_i,
    output logic                          total_o,
    output logic [             Lanes-1:0] lanes_o,
    output logic [ Lanes*AddressBits-1:0] addresses_o,
    output logic [         CargoBits-1:0] cargo_o
);
  localparam int CountBits = Lanes > 1 ? $clog2(Lanes) : 1;

  logic [Clients-1:0] grant;
  logic [AccessBits+CargoBits-1:0] chosen;
  logic has_room, queued, advance;
  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::access_t access;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [CargoBits-1:0] cargo;

  assign grant   = valid_i & -valid_i;
  assign ready_o = has_room ? grant : '0;
  assign advance = !valid_o || ready_i;

  always_comb begin
    chosen = '0;
    for (int i = 0; i < Clients; i++) begin
      if (grant[i]) chosen = {accesses_i[i*AccessBits+:AccessBits], cargoes_i[i*CargoBits+:CargoBits]};
    end
  end

  fifo #(.Width(AccessBits + CargoBits), .Depth(2)) u_chosen (
      .clk_i, .rst_ni, .in_valid_i(|valid_i), .in_ready_o(has_room), .in_data_i(chosen),
      .out_valid_o(queued), .out_ready_i(advance), .out_data_o({access, cargo}));

  valid_delay #(.Cycles(2)) u_valid (.clk_i, .rst_ni, .enable_i(advance), .valid_i(queued), .valid_o);
  delay #(.Width(CargoBits + 1), .Cycles(2)) u_cargo (
      .clk_i, .enable_i(advance), .value_i({access.total, cargo}), .value_o({total_o, cargo_o}));

  logic [31:0] row_starts, plane_starts;
  logic [AddressBits-1:0] row_jump_q, plane_jump_q;
  logic [5:0] count_q;

  assign {row_starts, plane_starts} = {access.row_starts, access.plane_starts};

  always_ff @(posedge clk_i) begin
    if (advance) begin
      {row_jump_q, plane_jump_q} <= {AddressBits'(access.row_jump), AddressBits'(access.plane_jump)};
      count_q <= access.count;
    end
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
    localparam logic [31:0] UpToLane = 32'((64'd2 << lane) - 64'd2);
    logic [CountBits-1:0] rows, planes, rows_q, planes_q;
    logic [AddressBits-1:0] in_row_q;

    assign rows   = CountBits'($countones(row_starts & UpToLane));
    assign planes = CountBits'($countones(plane_starts & UpToLane));

    always_ff @(posedge clk_i) begin
      if (advance) begin
        {rows_q, planes_q} <= {rows, planes};
        in_row_q <= AddressBits'(access.address) + AddressBits'(lane) * AddressBits'(access.step);
        lanes_o[lane] <= 6'(lane) < count_q;
        addresses_o[lane*AddressBits+:AddressBits] <=
            in_row_q + AddressBits'(rows_q) * row_jump_q + AddressBits'(planes_q) * plane_jump_q;
      end
    end
  end

  logic unused;
  assign unused = ^{row_starts, plane_starts, access.row_jump};
endmodule
