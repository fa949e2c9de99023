# These two are the longest to compile, and share little code.
moses_add_layer(moses_engine APART fitted/degree_corrected.cc fitted/moses.cc USES moses_graph)
