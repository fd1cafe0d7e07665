# Draws the plots of docs/dynamics.md. In the folder where the scripts of tools/studies ran: gnuplot PATH/TO/dynamics.gnuplot

set terminal svg size 720,340 font "sans-serif,13" background "white"
set border 3
set tics nomirror
set grid linetype 1 linecolor "#e0e0e0"
set key samplen 2
array colours[4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]
set for [i=1:4] linetype i linecolor rgb colours[i] linewidth 1.5 pointtype 7 pointsize 0.5

set output "conservation.svg"
set xlabel "time, ps"
set ylabel "log ΔE"
set yrange [-5.5:-2]
set key bottom right horizontal
plot for [i=1:3] word("useries kgse spme", i) . ".txt" with lines linetype i title word("u-series k-GSE SPME", i), \
  -2.5 linecolor "black" dashtype 2 title "the paper's limit"
set autoscale
set key top right vertical

set datafile separator comma
set datafile columnheaders
set output "drift.svg"
set multiplot layout 1,2
# Linear around zero and logarithmic beyond, since a drift may be negative.
set nonlinear y via asinh(y / 0.02) inverse 0.02 * sinh(y)
set yrange [-1:30]
set ytics (-1, -0.1, 0, 0.1, 1, 10)
of(series) = strcol("series") eq series ? column("x") : NaN
set ylabel "drift, kT/ns a degree of freedom"
set xlabel "support, at the default widths"
set xrange [2.5:8.5]
set xtics 1
windows = "gaussian tapered kaiser"
plot for [i=1:3] "scan.csv" using (of(word(windows, i)) + 0.1 * (i - 2)):"drift":"drift_error" \
  with yerrorbars linetype i title word(windows, i)
unset ylabel
set xlabel "bits of weights and taps, at support 8"
set xrange [10.5:16.5]
plot "scan.csv" using (of("widths")):"drift":"drift_error" with yerrorbars linetype 4 notitle
unset multiplot
unset nonlinear y
set autoscale
set xtics auto
set ytics auto

set terminal svg size 720,520 font "sans-serif,13" background "white"
set output "decomposition.svg"
set multiplot layout 2,2 margins 0.11, 0.98, 0.10, 0.86 spacing 0.08, 0.06
do for [quantity in "energy pressure"] {
  do for [mesh=0:1] {
    set title quantity eq "pressure" ? "" : mesh ? "On the mesh (Figure 10)" : "Summed exactly (Figure 9)"
    set xlabel quantity eq "pressure" ? "frame" : ""
    set ylabel mesh ? "" : quantity . " error, " . (quantity eq "energy" ? "kcal/mol" : "bar")
    set key horizontal at screen 0.5, 0.99 center top
    if (mesh || quantity eq "pressure") { unset key }
    plot for [i=1:3] "decomposition.csv" using 0:(column(word("ewald b2 b163", i) . (mesh ? "_mesh_" : "_") . quantity)) \
      with lines linetype i title word("Ewald 'base 2' 'base 1.63'", i)
    if (mesh) { set autoscale y } else { set yrange [GPVAL_Y_MIN:GPVAL_Y_MAX] }
  }
}
unset multiplot

set terminal svg size 720,300 font "sans-serif,13" background "white"
set output "smoothness.svg"
set key default
set logscale y
set xlabel "cutoff, Å"
set ylabel "scatter of the energy error, kcal/mol"
plot "smoothness.csv" using "cutoff":"c2" with linespoints title "C², base 2", \
  "" using "cutoff":"c1" with linespoints title "C¹, base 1.725"
