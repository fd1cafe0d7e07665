`default_nettype none

// The routing field of a packet, which is its lowest 32 bits, and the numbering of a router's ports.
//
//   bits 0..23   hops left along x, y and z, a byte each
//   bits 24..26  for each axis, whether they go down
//   bit 28       multicast: every node on the way takes a copy
//
// A port is a direction of travel: x up, x down, y up, y down, z up, z down. Virtual channel v of port p has the
// number 2 * p + v.
package router_pkg;
  localparam int Ports = 6;
  localparam int Channels = 2 * Ports;
  localparam int HopBits = 8;
  localparam int DownBit = 3 * HopBits;
  localparam int MulticastBit = 28;

  // Dimension order: the first axis that has hops left.
  function automatic logic [2:0] next_port(input logic [DownBit+2:0] path);
    if (path[0+:HopBits] != '0) next_port = {2'd0, path[DownBit]};
    else if (path[HopBits+:HopBits] != '0) next_port = {2'd1, path[DownBit+1]};
    else next_port = {2'd2, path[DownBit+2]};
  endfunction
endpackage
