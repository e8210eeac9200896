// The parts from which the bundled MST and Steiner protocols are made. They have a header of their
// own so that names such as Link and Region stay free in programs that do not use them.

#pragma once

#include <congest/congest.hpp>

#include <congest/experiments/run_bundled.hpp>
#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/links.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/paths/bellman_ford.hpp>
#include <congest/protocols/primitives/paths/least_elements.hpp>
#include <congest/protocols/primitives/paths/nearest_sources.hpp>
#include <congest/protocols/primitives/paths/reweight.hpp>
#include <congest/protocols/primitives/paths/skeleton.hpp>
#include <congest/protocols/primitives/paths/spf.hpp>
#include <congest/protocols/primitives/prune.hpp>
