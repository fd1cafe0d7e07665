# Prints the delay of an inverter that drives four of its kind: the mean of a rise and a fall, so far along a chain of
# them that the edges have settled.
set chain [open chain.v w]
puts $chain "module chain (n0, n6, n8); input n0; output n6, n8;"
for {set stage 0} {$stage < 9} {incr stage} {
  foreach copy {n a b c} {
    puts $chain "@INVERTER@ u_$copy$stage (.@INVERTER_INPUT@(n$stage), .@INVERTER_OUTPUT@($copy[expr {$stage + 1}]));"
  }
}
puts $chain "endmodule"
close $chain

read_liberty cells.lib
set_cmd_units -time ns
read_verilog chain.v
link_design chain
create_clock -name clock -period 10
set_input_delay 0 -clock clock n0
set_output_delay 0 -clock clock n6
set before [worst_slack]
set_output_delay 0 -clock clock n8
puts "FO4 delay [expr {($before - [worst_slack]) / 2}]"
