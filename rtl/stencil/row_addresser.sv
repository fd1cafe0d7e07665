`default_nettype none

// The address of each word in a row of a stencil, which may wrap once round its box along each axis.
//
// - Timing: a row each cycle, given 3 cycles later. The whole pipeline stands still while its output waits.
module row_addresser #(
    parameter int Axis = 0,
    parameter int RowPoints = 8,
    parameter int AddressBits = 12,
    parameter int CargoBits = 1,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int PlaceBits = stencil_pkg::PlaceBits
) (
    input  wire                                  clk_i,
    input  wire                                  rst_ni,
    input  wire  [node_pkg::StencilTaskBits-1:0] task_i,
    input  wire                                  valid_i,
    output logic                                 ready_o,
    input  wire  [              3*PlaceBits-1:0] place_i,
    input  wire  [                PointBits-1:0] points_i,
    input  wire  [                CargoBits-1:0] cargo_i,
    output logic                                 valid_o,
    input  wire                                  ready_i,
    output logic [                RowPoints-1:0] lanes_o,
    output logic [    RowPoints*AddressBits-1:0] addresses_o,
    output logic [                CargoBits-1:0] cargo_o
);
  /*verilator no_inline_module*/
  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::stencil_task_t box;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [3*PlaceBits-1:0] sizes, place_q;
  logic [PlaceBits-1:0] before_wrap_q;
  logic [PointBits-1:0] points;
  logic [AddressBits-1:0] step, first_q, span_q;

  assign box     = task_i;
  assign sizes   = box.sizes;
  assign step    = Axis == 0 ? AddressBits'(1) : AddressBits'(box.plane_stride);
  assign ready_o = !valid_o || ready_i;

  valid_delay #(.Cycles(3)) u_valid (.clk_i, .rst_ni, .enable_i(ready_o), .valid_i, .valid_o);
  delay #(.Width(CargoBits), .Cycles(3)) u_cargo (.clk_i, .enable_i(ready_o), .value_i(cargo_i), .value_o(cargo_o));
  delay #(.Width(PointBits), .Cycles(2)) u_points (.clk_i, .enable_i(ready_o), .value_i(points_i), .value_o(points));

  always_ff @(posedge clk_i) begin
    span_q <= AddressBits'(sizes[Axis*PlaceBits+:PlaceBits]) * step;
    if (ready_o) begin
      for (int axis = 0; axis < 3; axis++) begin
        place_q[axis*PlaceBits+:PlaceBits] <= place_i[axis*PlaceBits+:PlaceBits] < sizes[axis*PlaceBits+:PlaceBits] ?
            place_i[axis*PlaceBits+:PlaceBits] : place_i[axis*PlaceBits+:PlaceBits] - sizes[axis*PlaceBits+:PlaceBits];
      end
      before_wrap_q <= sizes[Axis*PlaceBits+:PlaceBits] - place_q[Axis*PlaceBits+:PlaceBits];
      first_q <= AddressBits'(box.address) + AddressBits'(place_q[0+:PlaceBits]) +
          AddressBits'(place_q[PlaceBits+:PlaceBits]) * AddressBits'(box.row_stride) +
          AddressBits'(place_q[2*PlaceBits+:PlaceBits]) * AddressBits'(box.plane_stride);
      for (int lane = 0; lane < RowPoints; lane++) begin
        lanes_o[lane] <= PointBits'(lane) < points;
        addresses_o[lane*AddressBits+:AddressBits] <=
            first_q + AddressBits'(lane) * step - (PlaceBits'(lane) < before_wrap_q ? '0 : span_q);
      end
    end
  end
endmodule
